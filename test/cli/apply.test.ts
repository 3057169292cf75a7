import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { applyFilter } from '../../cli/design/apply-batch.js';
import { outputPaths } from '../../cli/design/apply-names.js';
import { decodeAudio } from '../../formats/audio.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { earbench, scratch } from '../support/cli.js';
import { directConvolution, gainDb, matchDb, noise } from '../support/signals.js';
import { itWithSox } from '../support/sox.js';

const wav = (channels, sampleRate = 48000) =>
  encodeWav({ sampleRate, channels: channels.map((samples) => Float32Array.from(samples)) });
const quiet = (frames, seed) => noise(frames, seed).map((x) => x / 20);

/** A folder of files. The first is the filter, and the rest the audio. */
function batch(files) {
  const cwd = scratch();
  const [filter, ...audio] = Object.entries<string | Uint8Array>(files).map(([name, contents]) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents);
    return join(cwd, name);
  });
  return {
    cwd,
    apply: (options = {}) =>
      applyFilter({ filter, audio, out: join(cwd, 'out'), bits: 32, trim: false, ...options }),
    read: async (name) => (await decodeAudio(readFileSync(join(cwd, 'out', name)), name)).channels,
  };
}

it('convolves across blocks, keeps the tail, and makes mono stereo', async () => {
  const [x, left, right] = [quiet(70000, 1), quiet(300, 2), quiet(300, 3)];
  const { apply, read } = batch({ 'h.wav': wav([left, right]), 'x.wav': wav([x]) });
  expect(await apply()).toMatchObject({ gainDb: 0, warnings: [], files: [{ frames: 70299, channels: 2 }] });
  const y = await read('x.wav');
  [left, right].forEach((h, k) => expect(matchDb(y[k], directConvolution(x, h, 70299))).toBeGreaterThan(110));
});

it('lowers all files alike when one would clip', async () => {
  const { apply, read } = batch({
    'h.wav': wav([[4]]),
    'soft.wav': wav([[0.05], [0.01]]),
    'loud.wav': wav([[-0.5]]),
  });
  expect((await apply()).gainDb).toBe(-6.13);
  const [[soft], [loud]] = [await read('soft.wav'), await read('loud.wav')];
  expect(loud[0]).toBeCloseTo(-2 * 10 ** (-6.13 / 20), 5);
  expect(soft[0] / loud[0]).toBeCloseTo(-0.1, 5);
});

itWithSox.each([16, 24])('reports clipping at a fixed gain, in %i-bit files that sox reads', async (bits) => {
  const { apply, cwd } = batch({ 'h.txt': '2\n', 'x.wav': wav([[0.75, -0.75, -0.125]]) });
  const { files, warnings } = await apply({ gainDb: 0, bits, textRate: 48000 });
  expect(files[0].clippedSamples).toBe(2);
  expect(warnings).toEqual([expect.stringContaining('2 samples were clipped. Lower --gain by 3.53 dB')]);
  const raw = execFileSync('sox', ['out/x.wav', '-t', 's32', '-'], { cwd });
  expect([...new Int32Array(new Uint8Array(raw).buffer)]).toEqual([
    2 ** 31 - 2 ** (32 - bits),
    -(2 ** 31),
    -(2 ** 29),
  ]);
});

it('trims one delay from both ears', async () => {
  const { apply, read } = batch({
    'h.wav': wav([
      [0, 0, 1, 0, 0],
      [0, 0, 0, 1, 0],
    ]),
    'x.wav': wav([[0.5, 0.25]]),
  });
  await apply({ trim: true });
  expect((await read('x.wav')).map((samples) => [...samples])).toEqual([
    [0.5, 0.25],
    [0, 0.5],
  ]);
});

it.each([
  ['an FIR', wav([[...new Array(100).fill(0), 0.5, 0.5]]), 6000, 20 * Math.log10(Math.cos(Math.PI / 8))],
  ['an equalizer', 'Filter: ON PK Fc 3000 Hz Gain -9 dB Q 4', 3000, -9],
])('brings %s to the rate of each file', async (_, filter, hz, db) => {
  const { apply, read } = batch({
    filter,
    '16000.wav': wav([[0.1]], 16000),
    '96000.wav': wav([[0.1]], 96000),
  });
  await apply();
  for (const rate of [16000, 96000])
    expect(gainDb((await read(`${rate}.wav`))[0], hz, rate)).toBeCloseTo(db - 20, 1);
});

it('gives inputs of one stem their own outputs', () => {
  expect(outputPaths(['a/x.wav', 'b/X.flac', 'x-2.mp3'], 'o')).toEqual(['o/x.wav', 'o/X-3.wav', 'o/x-2.wav']);
});

it('writes nothing if an input would be replaced, or a rate is missing', async () => {
  const { apply, cwd } = batch({ 'h.txt': '1\n', 'a.wav': wav([[0.1]]), 'out/b.wav': wav([[0.1]]) });
  await expect(apply({ textRate: 48000 })).rejects.toThrow('b.wav: is an input');
  await expect(apply({ out: join(cwd, 'out/new') })).rejects.toThrow('--sample-rate');
  expect(readdirSync(join(cwd, 'out'))).toEqual(['b.wav']);
});

itWithSox('reports bad files, does the rest, and exits with 2', async () => {
  const { cwd } = batch({
    'h.wav': wav([[1], [1]]),
    'nan.wav': wav([[0, NaN]]),
    'three.wav': wav([[0], [0], [0]]),
  });
  execFileSync('sox', '-r 44100 -n -b 16 tone.flac synth 0.1 sine 440 vol 0.5'.split(' '), { cwd });
  const args = 'apply h.wav nan.wav gone.wav three.wav tone.flac --out out --gain -6 --json'.split(' ');
  const { code, json, stderr } = await earbench(args, cwd);
  expect([code, readdirSync(join(cwd, 'out'))]).toEqual([2, ['tone.wav']]);
  expect(json().files[0].peakDb).toBeCloseTo(-12, 0);
  expect(json().failed.map(({ input }) => input)).toEqual(['nan.wav', 'gone.wav', 'three.wav']);
  expect(stderr).toContain('error: three.wav: found 3 channels; expected 1, or 2 as in the filter.');
});
