import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { decodeAudio } from '../../formats/audio.js';
import { csvRow } from '../../formats/csv.js';
import { readCurve } from '../../formats/curve.js';
import { writeEqualizer } from '../../formats/equalizer/index.js';
import { readApo } from '../../formats/equalizer/read-apo.js';
import { interleave, wavHeader, wavPadding } from '../../formats/wav-writer.js';
import { between, seeded } from '../support/arbitrary.js';

it('reads back any WAV file to half a step', async () => {
  const STEPS = { float32: 0, pcm16: 2 ** -15, pcm24: 2 ** -23 };
  const sounds = fc.tuple(between(1, 9, true), between(1, 50, true)).chain(([count, frames]) => {
    const samples = fc.float32Array({
      min: -1,
      max: 1 - 2 ** -15,
      noNaN: true,
      minLength: frames,
      maxLength: frames,
    });
    return fc.array(samples, { minLength: count, maxLength: count });
  });
  const encodings = fc.constantFrom(...Object.keys(STEPS));
  const property = fc.asyncProperty(
    sounds,
    between(1, 768000, true),
    encodings,
    async (channels, sampleRate, encoding) => {
      const shape = { sampleRate, channels: channels.length, frames: channels[0].length };
      const bytes = Buffer.concat([
        interleave(channels, encoding, wavHeader(shape, encoding)),
        wavPadding(shape, encoding),
      ]);
      const read = await decodeAudio(bytes, 'f');
      expect([read.sampleRate, read.channels.map(({ length }) => length)]).toEqual([
        sampleRate,
        channels.map(() => shape.frames),
      ]);
      const errors = read.channels.flatMap((samples, k) =>
        Array.from(samples, (value, n) => Math.abs(value - channels[k][n])),
      );
      expect(Math.max(...errors)).toBeLessThanOrEqual(STEPS[encoding] / 2);
    },
  );
  await fc.assert(property, seeded(200));
});

it('reads back any curve exactly', () => {
  const points = fc.uniqueArray(fc.tuple(between(10, 24000), between(-200, 200)), {
    minLength: 2,
    selector: ([hz]) => hz,
  });
  const property = fc.property(points, (rows) => {
    rows.sort(([a], [b]) => a - b);
    const { frequencyHz, levelDb } = readCurve(
      Buffer.from([['frequencyHz', 'levelDb'], ...rows].map(csvRow).join('')),
      'f',
    );
    expect(Array.from(frequencyHz, (hz, k) => [hz, levelDb[k]])).toEqual(rows);
  });
  fc.assert(property, seeded(300));
});

const bands = fc.record({
  type: fc.constantFrom('peak', 'low-shelf', 'high-shelf'),
  frequencyHz: between(20, 20000),
  gainDb: between(-12, 12),
  q: between(0.3, 6),
});
const equalizers = fc.record({ preampDb: between(-24, 0), bands: fc.array(bands, { minLength: 1 }) });

it('reads back any equalizer to the digits that it prints', () => {
  const property = fc.property(equalizers, fc.string({ unit: 'binary' }), (equalizer, title) => {
    const written = (format) => writeEqualizer(format, { sampleRate: 48000, channels: [equalizer], title });
    const near = equalizer.bands.map(({ type, frequencyHz, gainDb, q }) => ({
      type,
      frequencyHz: expect.closeTo(frequencyHz, -0.01),
      gainDb: expect.closeTo(gainDb, 0.99),
      q: expect.closeTo(q, 1.99),
    }));
    expect(readApo(Buffer.from(written('apo')), 'f').chains).toMatchObject([
      { preampDb: expect.closeTo(equalizer.preampDb, 0.99), filters: near },
    ]);
    expect(Object.keys(parse(written('camilladsp')).filters)).toHaveLength(1 + near.length);
  });
  fc.assert(property, seeded(200));
});
