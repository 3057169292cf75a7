import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fit } from '../../cli/design/fit.js';
import { bandCentersHz, levelAt } from '../../dsp/bands.js';
import { equalizerTaps } from '../../dsp/equalizer/impulse-response.js';
import { designGraphic, GRAPHIC_CENTERS_HZ } from '../../dsp/equalizer/graphic.js';
import { parametricDbAt } from '../../dsp/equalizer/parametric.js';
import { TARGETS } from '../../dsp/targets.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { earbench, scratch } from '../support/cli.js';

const resonance = (frequencyHz) => ({ preampDb: 0, bands: [{ type: 'peak', frequencyHz, gainDb: 8, q: 2 }] });

function write(folder, name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** A headphone that is on the over-ear target but for a resonance at 1 kHz. */
function curve(folder, name = 'phone.csv') {
  const dbAt = parametricDbAt(resonance(1000), 48000);
  const rows = bandCentersHz(24, 20, 20000).map(
    (hz) => `${hz},${90 + levelAt(TARGETS['harman-over-ear-2018'], hz) + dbAt(hz)}`,
  );
  return write(folder, name, rows.join('\n'));
}

function result(folder, ids) {
  const tilted = (db) => {
    const commandsDb = GRAPHIC_CENTERS_HZ.map((_, k) => (db * k) / 30);
    return { commandsDb, bandGainsDb: designGraphic(commandsDb, 48000) };
  };
  const runs = ids.map((id) => ({ id, status: 'ok', equalizer: { left: tilted(9), right: tilted(-9) } }));
  write(folder, 'result.json', JSON.stringify({ scenario: { sampleRate: 48000 }, runs }));
  return folder;
}

describe('earbench fit', () => {
  it('writes an equalizer named after the curve, a report and the scores', async () => {
    const folder = scratch();
    curve(folder, '<i>.csv');
    const args = [
      'fit',
      '<i>.csv',
      '--target',
      'harman-over-ear-2018',
      '--bands',
      '1',
      '--report',
      'r.html',
      '--json',
    ];
    const { out, equalizers } = (await earbench(args, folder)).json();
    expect(out).toBe('<i>-eq.txt');
    expect(readFileSync(join(folder, out), 'utf8')).toMatch(
      /^Preamp: 0\.0 dB\nFilter 1: ON PK Fc 1000 Hz Gain -8\.0 dB Q (2\.0|1\.9)\d\n$/,
    );
    expect(equalizers[0].preference.before).toBeLessThan(95);
    expect(equalizers[0].preference.after).toBeGreaterThan(113);
    expect(readFileSync(join(folder, 'r.html'), 'utf8')).toContain('Equalizer for &lt;i&gt;');
  });

  it("fits one channel of an impulse response at the file's rate, in the format of the output's name", async () => {
    const folder = scratch();
    const channels = [500, 3000].map((hz) => {
      const samples = new Float32Array(4096);
      samples.set(equalizerTaps(resonance(hz), 44100));
      return samples;
    });
    const response = write(folder, 'ir.wav', encodeWav({ sampleRate: 44100, channels }));
    const { json } = await fit.run({ response, channel: 2, out: join(folder, 'eq.yaml') });
    expect(json).toMatchObject({ format: 'camilladsp', sampleRate: 44100 });
    expect(json.equalizers[0].bands).toMatchObject([{ frequencyHz: expect.closeTo(3000, -1), gainDb: -8 }]);
    expect(json.equalizers[0].preference).toBeUndefined();
  });

  it.each([48000, 44100])('exports both ears of a run at %s Hz, under one preamp', async (sampleRate) => {
    const response = result(scratch(), ['a', 'b']);
    const { json } = await fit.run({ response, id: 'b', sampleRate, out: join(response, 'eq.wav') });
    // 625 Hz is the middle band.
    const levels = json.equalizers.map((ear) => parametricDbAt(ear, sampleRate)(625));
    expect(levels[0] - levels[1]).toBeCloseTo(9, 0);
    expect(json.equalizers.map((ear) => ear.preampDb)).toEqual([
      expect.closeTo(-9, 0),
      expect.closeTo(-9, 0),
    ]);
  });

  it.each([
    [(folder) => ({ response: curve(folder), channel: 2 }), /--channel: found 2, but .* has only 1/],
    [(folder) => ({ response: curve(folder), graphic: true, bands: 5 }), /its own 31 bands/],
    [(folder) => ({ response: curve(folder), report: join(folder, 'phone.csv') }), /is an input/],
    [(folder) => ({ response: curve(folder), report: join(folder, 'eq.txt') }), /also the equalizer's file/],
    [(folder) => ({ response: write(folder, 'c.csv', '900,1\n1000,2\n1100,0') }), /covers 900 to 1100 Hz/],
    [(folder) => ({ response: write(folder, 'ir.txt', '0\n'.repeat(64)), sampleRate: 48000 }), /silence/],
    [(folder) => ({ response: result(folder, ['a', 'b']) }), /Choose with --id: a, b/],
    [(folder) => ({ response: result(folder, []) }), /no run has an equalizer/],
    [(folder) => ({ response: result(folder, ['a']), target: 'flat' }), /--target: a run's equalizer/],
    [(folder) => ({ response: write(folder, 'result.json', '{') }), /no valid JSON/],
  ])('refuses bad input, and writes nothing (%#)', async (argsIn, message) => {
    const folder = scratch();
    const out = join(folder, 'eq.txt');
    await expect(fit.run({ ...argsIn(folder), out })).rejects.toThrow(message);
    expect(existsSync(out)).toBe(false);
  });
});
