import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runDeconvolve } from '../../cli/design/deconvolve-run.js';
import { stimulus } from '../../cli/design/stimulus.js';
import { resampleSignal } from '../../dsp/resample.js';
import { decodeAudio } from '../../formats/audio.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { earbench, scratch } from '../support/cli.js';
import { dataFile, describeWithData } from '../support/data.js';
import { directConvolution, gainDb, noise, powerDb } from '../support/signals.js';

const RATE = 48000;
const HZ = Array.from({ length: 31 }, (_, k) => 20 * 1000 ** (k / 30));
const SHORT = { sweep: { duration: 1 }, mls: { order: 13 } };
const TAPS = [0.2, 0.7, -0.3, 0.1];

const read = async (file) => (await decodeAudio(readFileSync(file), file)).channels;
const scaled = (x, gain) => x.map((value) => gain * value);
const noisy = (x, rms, seed) => noise(x.length, seed).map((value, n) => x[n] + rms * value);

function padded(x, before, after = 0) {
  const y = new Float32Array(before + x.length + after);
  y.set(x, before);
  return y;
}

/** Not minimum phase, and with a high-pass at 30 Hz that rings for long. */
function device(x) {
  const pole = Math.exp((-2 * Math.PI * 30) / RATE);
  let [input, output] = [0, 0];
  return Float32Array.from(directConvolution(x, TAPS), (value) => {
    output = pole * (output + value - input);
    input = value;
    return output;
  });
}
const DEVICE = device(padded([1], 0, 8000));

const worstDb = (response, expected, hz = HZ) =>
  Math.max(...hz.map((f) => Math.abs(gainDb(response, f) - gainDb(expected, f))));

/** A stimulus `x` in a new folder, and a function that deconvolves a recording of it. */
async function bench(kind, options = SHORT[kind]) {
  const folder = scratch();
  const [file, recording, out] = ['stimulus.wav', 'take.wav', 'ir.wav'].map((name) => join(folder, name));
  await stimulus.commands.find(({ usage }) => usage === kind).run({ ...options, out: file });
  const deconvolve = async (channels, args = {}, sampleRate = RATE) => {
    writeFileSync(recording, encodeWav({ sampleRate, channels }));
    const { json, text } = await runDeconvolve({ recording, stimulus: file, out, ...args });
    return { ...json, text, responses: await read(out) };
  };
  return { x: (await read(file))[0], deconvolve, folder, file };
}

describe.each(['sweep', 'mls'])('%s', (kind) => {
  it('gives a known filter within 0.05 dB by default, with or without the tail', async () => {
    const { x, deconvolve } = await bench(kind, {});
    const whole = device(padded(x, 1234, 9000));
    for (const take of [whole, whole.subarray(0, x.length)]) {
      const { responses, channels, warnings, method } = await deconvolve([take]);
      expect(worstDb(responses[0], DEVICE)).toBeLessThan(0.05);
      expect(channels[0].onsetS * RATE).toBeCloseTo(1234);
      expect({ warnings, isMls: method === 'mls' }).toEqual({ warnings: [], isMls: kind === 'mls' });
    }
  });

  it('finds both ears late in a recording with noise and an offset, and keeps their delay', async () => {
    const { x, deconvolve } = await bench(kind);
    const ear = (delay) =>
      noisy(padded(x, 400_000 + delay, 90_000 - delay), 1e-4, delay).map((v) => v + 0.01);
    const { responses, channels, warnings } = await deconvolve([ear(31), ear(1)]);
    const [left, right] = channels.map(({ onsetSample }) => onsetSample);
    expect([left - right, channels[1].onsetS * RATE, warnings]).toEqual([30, expect.closeTo(400_001), []]);
    expect([responses[0][left], responses[1][right]]).toEqual([expect.closeTo(1), expect.closeTo(1)]);
  });

  it('takes a recording at another rate', async () => {
    const { x, deconvolve } = await bench(kind);
    const take = resampleSignal(device(padded(x, 999, 9000)), RATE, 44100);
    const { responses, warnings } = await deconvolve([take], {}, 44100);
    expect(worstDb(responses[0], DEVICE, HZ.slice(0, -1))).toBeLessThan(0.05);
    expect(warnings).toEqual([]);
  });

  it('warns of clipping, noise and a dead channel', async () => {
    const { x, deconvolve } = await bench(kind);
    const y = padded(x, 500, 9000);
    const clipped = y.map((value) => Math.max(-1, Math.min(1, 10 * value)));
    const { warnings } = await deconvolve([clipped, noisy(y, 0.05, 1), noise(y.length, 2)]);
    for (const fault of [/1 is clipped. Lower/, /2 has a low signal-to-noise/, /3 does not hold/])
      expect(warnings).toContainEqual(expect.stringMatching(fault));
  });

  it.each([48005, 47998])('measures the drift of a recorder at %i Hz', async (rate) => {
    const { x, deconvolve } = await bench(kind, { ...SHORT[kind], duration: 2 });
    const { channels, warnings } = await deconvolve([
      resampleSignal(device(padded(x, 999, 9000)), RATE, rate),
    ]);
    expect(Math.abs(channels[0].driftPpm - 1e6 * (rate / RATE - 1))).toBeLessThan(10);
    expect(channels[0].onsetS).toBeCloseTo(999 / RATE, 2);
    expect(warnings).toContainEqual(expect.stringContaining('clock drift'));
  });

  it('refuses a recording of something else, or a short one', async () => {
    const { x, deconvolve } = await bench(kind);
    const other = (await bench('sweep', { duration: 3 })).x;
    for (const take of [noise(2 * x.length), new Float32Array(x.length), other])
      await expect(deconvolve([take])).rejects.toThrow(/take.wav: does not hold the stimulus/);
    await expect(deconvolve([x.subarray(0, 20000)])).rejects.toThrow(
      /take.wav: lasts 0.417 s, which is shorter/,
    );
  });
});

it('aligns channels that were recorded in turn, unless told not to', async () => {
  const { x, deconvolve } = await bench('sweep');
  const take = [padded(x, 0, 100_000), padded(x, 100_000)];
  const apart = ({ channels }) => channels[1].onsetSample - channels[0].onsetSample;
  const result = await deconvolve(take);
  expect([apart(result), result.text]).toEqual([0, expect.stringContaining('recorded in turn')]);
  expect(apart(await deconvolve(take, { align: 'common' }))).toBe(100_000);
});

it('keeps a reflection by default, and cuts it with a window or a length', async () => {
  const { x, deconvolve } = await bench('sweep');
  const take = [padded(x, 0, 9600).map((value, n) => value + 0.5 * (x[n - 9600] ?? 0))];
  const { responses, channels } = await deconvolve(take);
  expect(responses[0][channels[0].onsetSample + 9600]).toBeCloseTo(0.5, 3);
  expect(worstDb((await deconvolve(take, { window: 5 })).responses[0], [1])).toBeLessThan(0.05);
  expect((await deconvolve(take, { length: 10 })).responses[0]).toHaveLength(480);
});

it('takes each microphone out of its own channel', async () => {
  const { x, deconvolve, folder } = await bench('mls');
  const calibration = [6, -3].map((db) => join(folder, `${db}.txt`));
  [6, -3].forEach((db, c) => writeFileSync(calibration[c], `20 ${db}\n1000 ${db}\n20000 ${db}\n`));
  const { responses } = await deconvolve([x, x], { calibration });
  expect(responses.map((h) => gainDb(h, 1000))).toEqual([expect.closeTo(-6), expect.closeTo(3)]);
  await expect(deconvolve([x], { calibration })).rejects.toThrow(/found 2 curves/);
});

it('recognizes an inverted, reversed MLS in a padded 16-bit stereo file', async () => {
  const { x, deconvolve, file } = await bench('mls');
  const foreign = padded(scaled(x, -1).reverse(), 7000, 7000);
  writeFileSync(file, encodeWav({ sampleRate: RATE, channels: [foreign, foreign] }, 'pcm16'));
  const { method, responses, channels } = await deconvolve([scaled(foreign, 0.5)]);
  expect([method, channels[0].onsetS]).toEqual(['mls', 0]);
  expect(responses[0][channels[0].onsetSample]).toBeCloseTo(0.5, 3);
});

it('does not amplify noise outside the band of a sweep', async () => {
  const { x, deconvolve } = await bench('sweep', { duration: 1, band: [100, 4000] });
  const { responses, warnings } = await deconvolve([noisy(padded(x, 3000), 1e-3, 1)]);
  expect(worstDb(responses[0], [1], [200, 1000, 3000])).toBeLessThan(0.1);
  for (const hz of [10000, 20000]) expect(gainDb(responses[0], hz)).toBeLessThan(-30);
  expect(warnings).toEqual([]);
});

it('goes from a stimulus to a response and its report on the command line', async () => {
  const cwd = scratch();
  const made = await earbench(
    'stimulus sweep --duration 1 --level -6 --band 20 20000 --json'.split(' '),
    cwd,
  );
  expect(made.json()).toMatchObject({ file: 'sweep.wav', levelDb: -6, startHz: 20, endHz: 20000 });
  const result = await earbench('deconvolve sweep.wav --stimulus sweep.wav --report r.html'.split(' '), cwd);
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(existsSync(join(cwd, 'sweep-ir.wav'))).toBe(true);
  expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toContain('Frequency response');
});

describeWithData('a real headphone, one ear after the other', () => {
  it('gives one compact response for each ear, without a warning', async () => {
    const out = join(scratch(), 'ir.wav');
    const [recording, stimulus] = ['headphones', 'sweep'].map((name) => dataFile(`sweep/${name}.wav`));
    const { json } = await runDeconvolve({ recording, stimulus, out });
    expect(json).toMatchObject({ inTurn: true, warnings: [] });
    expect(json.channels.map(({ onsetS }) => onsetS)).toEqual([expect.closeTo(2.315), expect.closeTo(9.315)]);
    for (const response of await read(out)) {
      expect(response.length).toBeLessThan(RATE / 4);
      expect(powerDb(response, 0, 960) - powerDb(response, 960)).toBeGreaterThan(30);
    }
  });
});
