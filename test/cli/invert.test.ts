import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeInverse } from '../../cli/design/invert-write.js';
import { loadTarget } from '../../cli/design/target.js';
import { decodeAudio } from '../../formats/audio.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { earbench, scratch } from '../support/cli.js';
import { dataFile, describeWithData } from '../support/data.js';
import { directConvolution, gainDb } from '../support/signals.js';

const read = (path) => decodeAudio(readFileSync(path), path);
const wav = (channels, sampleRate = 48000) =>
  encodeWav({ sampleRate, channels: channels.map((taps) => Float32Array.from(taps)) });

function folder() {
  const cwd = scratch();
  const files = {
    'ir.txt': '0\n0.25\n0.5\n',
    'stereo.wav': wav([
      [1, 0.5],
      [0.5, 0.25],
    ]),
    'mono.wav': wav([[1, 0.5]], 44100),
    'half.wav': wav([[1], [0]]),
    'curve.csv': '20,1.5\n1000,2.5\n',
  };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents);
  return cwd;
}

it('writes the exact inverse of a text response, and says where the impulse lands', async () => {
  const cwd = folder();
  const args = 'invert ir.txt --sample-rate 44100 --method SPEQ --mode both --taps 256 --band 0 22050 --json';
  const { file, delaySamples, ...facts } = (await earbench(args.split(' '), cwd)).json();
  expect(facts).toMatchObject({ sampleRate: 44100, taps: 256, gainDb: 0, warnings: [] });
  const { channels } = await read(join(cwd, file));
  directConvolution(channels[0], [0, 0.25, 0.5]).forEach((x, n) =>
    expect(x).toBeCloseTo(n === delaySamples ? 1 : 0, 5),
  );
});

it('refuses a band that is upside down', async () => {
  const { code, stderr } = await earbench(['invert', 'mono.wav', '--band', '900', '90'], folder());
  expect([code, stderr]).toEqual([2, expect.stringContaining('--band: found "900 90"')]);
});

it('evens out the channels with one gain that cannot clip a tone', async () => {
  const cwd = folder();
  const [out, report] = [join(cwd, 'f.wav'), join(cwd, 'f.html')];
  await writeInverse({ ir: [join(cwd, 'stereo.wav')], out, report });
  const [left, right] = (await read(out)).channels;
  expect(gainDb(right, 1000) - gainDb(left, 1000)).toBeCloseTo(6.02, 2);
  const gains = Array.from({ length: 121 }, (_, k) => gainDb(right, 200 * k));
  expect(Math.max(...gains)).toBeCloseTo(0, 1);
  expect(readFileSync(report, 'utf8')).toMatch(/to 0\.0\d dB RMS/);
});

it('resamples with a warning, and keeps the gain', async () => {
  const cwd = folder();
  const out = join(cwd, 'f.wav');
  const { warnings } = await writeInverse({
    ir: [join(cwd, 'mono.wav')],
    out,
    method: 'speq',
    band: [20, 16000],
    sampleRate: 96000,
  });
  expect(warnings).toEqual([expect.stringContaining('mono.wav: resampled from 44100 to 96000 Hz')]);
  expect(gainDb((await read(out)).channels[0], 1000, 96000)).toBeCloseTo(-gainDb([1, 0.5], 1000, 44100), 1);
});

it.each([
  [['ir.txt'], {}, 'ir.txt: a text file does not state its sample rate'],
  [['curve.csv'], {}, 'curve.csv: found text; expected an impulse response'],
  [['half.wav'], {}, 'half.wav: channel 2 is silent'],
  [['stereo.wav', 'mono.wav'], {}, 'mono.wav: found a channel count of 1, expected 2'],
  [['mono.wav'], { band: [30000, 40000] }, '--band: starts at 30000 Hz'],
  [['mono.wav'], { target: 'difuse-field' }, 'Did you mean diffuse-field?'],
])('refuses %j with %j, and writes nothing', async (names, options, message) => {
  const cwd = folder();
  const out = join(cwd, 'f.wav');
  await expect(writeInverse({ ir: names.map((name) => join(cwd, name)), out, ...options })).rejects.toThrow(
    message,
  );
  expect(existsSync(out)).toBe(false);
});

it('takes a target by name in any case, or from a file', async () => {
  expect((await loadTarget('Harman-In-Ear-2019')).table[0]).toEqual([20, 7.6]);
  expect((await loadTarget(join(folder(), 'curve.csv'))).table).toEqual([
    [20, 1.5],
    [1000, 2.5],
  ]);
});

describeWithData('a SOFA file', () => {
  it('gives a seating for each measurement', async () => {
    const { json } = await writeInverse({
      ir: [dataFile('headphones/FABIAN_HD800S_HpIRs.sofa')],
      out: join(scratch(), 'f.wav'),
    });
    expect(json.channels).toBe(2);
    expect(json.seatings).toBeGreaterThan(1);
  });
});
