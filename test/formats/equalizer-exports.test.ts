import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { bandCentersHz } from '../../dsp/bands.js';
import { parametricDbAt } from '../../dsp/equalizer/parametric.js';
import { onset } from '../../dsp/samples.js';
import { decodeAudio } from '../../formats/audio.js';
import { writeEqualizer } from '../../formats/equalizer/index.js';
import { AUTOEQ_SETS } from '../support/autoeq.js';
import { dataFile, describeWithData } from '../support/data.js';
import { describeWithPipeWire, throughPipeWire } from '../support/pipewire.js';
import { itWithSox } from '../support/sox.js';

const RATE = 48000;
const LEFT = {
  preampDb: -6.1,
  bands: [
    { type: 'low-shelf', frequencyHz: 45, gainDb: 5.9, q: 0.71 },
    { type: 'peak', frequencyHz: 202, gainDb: -5.1, q: 0.64 },
    { type: 'peak', frequencyHz: 6385, gainDb: -12, q: 6 },
    { type: 'high-shelf', frequencyHz: 14350, gainDb: -9, q: 0.71 },
  ],
};
const RIGHT = { preampDb: -6.1, bands: [{ type: 'peak', frequencyHz: 3150, gainDb: 2.5, q: 1.41 }] };
const TITLE = 'a "b" } #c\nd: \\';

const write = (format, ...channels) => writeEqualizer(format, { sampleRate: RATE, channels, title: TITLE });

/** The largest difference in dB between an impulse response's DFT and the equalizer's predicted level. */
function departureDb(response, equalizer, gain = 1) {
  const predicted = parametricDbAt(equalizer, RATE);
  const errors = bandCentersHz(12, 20, 20000).map((hz) => {
    let [re, im] = [0, 0];
    for (let n = 0; n < response.length; n++) {
      re += response[n] * Math.cos((2 * Math.PI * hz * n) / RATE);
      im += response[n] * Math.sin((2 * Math.PI * hz * n) / RATE);
    }
    return Math.abs(20 * Math.log10(Math.hypot(re, im) / gain) - predicted(hz));
  });
  return Math.max(...errors);
}

describe('equalizer exports', () => {
  it('writes Equalizer APO in the layout that other players parse', () => {
    const bands = [
      { type: 'low-shelf', frequencyHz: 105.2, gainDb: 3.94, q: 0.7 },
      { type: 'peak', frequencyHz: 3150, gainDb: -2.5, q: Math.SQRT2 },
    ];
    expect(write('apo', { preampDb: -4.2, bands })).toBe(
      'Preamp: -4.2 dB\nFilter 1: ON LSC Fc 105 Hz Gain 3.9 dB Q 0.70\nFilter 2: ON PK Fc 3150 Hz Gain -2.5 dB Q 1.41\n',
    );
    expect(write('apo', LEFT, RIGHT)).toMatch(
      /^Channel: L\nPreamp.*Channel: R\nPreamp.*3150.*Channel: all\n$/s,
    );
  });

  it('gives CamillaDSP a chain for each ear, and keeps a title as text', () => {
    const { title, filters, pipeline, ...others } = parse(write('camilladsp', LEFT, RIGHT));
    expect([title, others]).toEqual(['a "b" } #c d: \\', {}]);
    expect(pipeline[1]).toEqual({ type: 'Filter', channels: [1], names: ['right_preamp', 'right_band_1'] });
    expect(pipeline[0].names.slice(0, 2).map((name) => filters[name])).toEqual([
      { type: 'Gain', parameters: { gain: -6.1 } },
      { type: 'Biquad', parameters: { type: 'Lowshelf', freq: 45, gain: 5.9, q: 0.71 } },
    ]);
    expect(parse(write('camilladsp', LEFT)).pipeline[0].channels).toEqual([0, 1]);
  });

  it('makes an FIR long enough for a narrow band in the bass', async () => {
    const ringing = { preampDb: -6, bands: [{ type: 'peak', frequencyHz: 25, gainDb: 6, q: 6 }] };
    const { channels } = await decodeAudio(write('wav', ringing, RIGHT), 'eq.wav');
    expect(departureDb(channels[0], ringing)).toBeLessThan(0.01);
    expect(departureDb(channels[1].subarray(0, 1024), RIGHT)).toBeLessThan(0.01);
  });

  it('refuses an unknown format', () => {
    expect(() => write('peq', LEFT)).toThrow('found "peq", expected one of apo, graphic-eq');
  });
});

describeWithData('GraphicEQ', () => {
  it("has Wavelet's frequencies, and the preamp in its curve", () => {
    const example = readFileSync(dataFile(`equalizers/${AUTOEQ_SETS[0]} GraphicEQ.txt`), 'utf8');
    const frequencies = (line) => line.trim().replace(/ -?\d+\.\d/g, '');
    expect(frequencies(write('graphic-eq', RIGHT))).toBe(frequencies(example));
    expect(write('graphic-eq', RIGHT)).toMatch(/: 20 -6\.1; .* 3086 -3\.6; /);
  });
});

describe('sox', () => {
  itWithSox('plays the Equalizer APO file as predicted', () => {
    const effects = write('apo', LEFT)
      .trim()
      .split('\n')
      .flatMap((line) => {
        const [, preamp, , type, , hz, , , db, , , q] = line.split(' ');
        if (line.startsWith('Preamp')) return ['gain', preamp];
        return type === 'PK'
          ? ['equalizer', hz, `${q}q`, db]
          : [type === 'LSC' ? 'bass' : 'treble', db, hz, `${q}q`];
      });
    const raw = ['-t', 'f32', '-r', `${RATE}`, '-c', '1', '-'];
    const input = new Float32Array(16384).fill(0.5, 0, 1);
    const output = new Uint8Array(execFileSync('sox', [...raw, ...raw, ...effects], { input }));
    expect(departureDb(new Float32Array(output.buffer), LEFT, 0.5)).toBeLessThan(0.01);
  });
});

describeWithPipeWire('PipeWire', () => {
  it.each([
    ['one chain for both ears', [LEFT]],
    ['a chain for each ear', [LEFT, RIGHT]],
  ])('plays %s as predicted', async (_, equalizers) => {
    const click = new Float32Array(2 * RATE).fill(0.5, RATE / 2, RATE / 2 + 1);
    const config = write('pipewire', ...equalizers);
    const { channels } = await throughPipeWire(config, { sampleRate: RATE, channels: [click, click] });
    for (const [ear, samples] of channels.entries()) {
      const response = samples.subarray(onset(samples) - 64).subarray(0, 16384);

      expect(departureDb(response, equalizers[ear] ?? LEFT, 0.5)).toBeLessThan(0.1);
    }
  });
});
