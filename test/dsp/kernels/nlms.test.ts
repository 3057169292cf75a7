import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NlmsBank } from '../../../dsp/kernels/nlms.js';
import { directConvolution, matchDb, noise, powerDb } from '../../support/signals.js';
import { PlainNlmsBank } from './twins.js';

function adapt(bank, target, step, block, envelope = () => 1) {
  const [error, output] = [new Float32Array(target.length), new Float32Array(target.length)];
  const feeds = bank.filters
    .flatMap(({ references, sources }) => [...references, ...sources])
    .map((buffer, k) => ({ buffer, signal: noise(target.length, k + 1).map((x, n) => x * envelope(n)) }));
  for (let at = 0; at < target.length; at += block) {
    const frames = Math.min(block, target.length - at);
    for (const { buffer, signal } of feeds) buffer.set(signal.subarray(at, at + frames));
    for (const { steps } of bank.filters) for (let n = 0; n < frames; n++) steps[n] = step(at + n);
    bank.error.set(target.subarray(at, at + frames));
    bank.process(frames);
    error.set(bank.error.subarray(0, frames), at);
    output.set(bank.output.subarray(0, frames), at);
  }
  return { error, output };
}

it('equals its plain twin for any shapes and block length', () => {
  const shape = fc.record({
    taps: fc.integer({ min: 1, max: 1300 }),
    inputs: fc.integer({ min: 1, max: 3 }),
    predicts: fc.boolean(),
    drives: fc.constant(true),
    memorySamples: fc.constant(500),
  });
  const estimator = { taps: 40, inputs: 1, predicts: true, drives: false, memorySamples: 500 };
  const target = directConvolution(noise(3000, 1), noise(20, 99));
  const step = (n) => (n % 700 < 600 ? 0.05 : 0);
  const cases = fc.property(
    fc.array(shape, { minLength: 1, maxLength: 2 }),
    fc.integer({ min: 1, max: 256 }),
    (shapes, block) => {
      const simd = adapt(new NlmsBank([...shapes, estimator]), target, step, block);
      const plain = adapt(new PlainNlmsBank([...shapes, estimator]), target, step, 256);
      expect(matchDb(simd.error, plain.error)).toBeGreaterThan(90);
      expect(matchDb(simd.output, plain.output)).toBeGreaterThan(90);
    },
  );
  fc.assert(cases, { seed: 1, numRuns: 30 });
});

it('equals its twin through onsets and silences, where the two forms take turns', () => {
  const shapes = [1024, 256].map((taps) => ({
    taps,
    inputs: 2,
    predicts: true,
    drives: true,
    memorySamples: 9000,
  }));
  const envelope = (n) => [1e-6, 1e-3, 1, 0, 1e-2, 30, 0, 1][Math.floor(n / 2500)];
  const target = directConvolution(
    noise(20000, 1).map((x, n) => x * envelope(n)),
    noise(200, 99),
  );
  const [simd, plain] = [NlmsBank, PlainNlmsBank].map((Bank) =>
    adapt(new Bank(shapes), target, () => 0.2, 256, envelope),
  );
  for (const part of [0, 1, 2, 4, 5, 7]) {
    const cut = (signal) => signal.subarray(part * 2500, (part + 1) * 2500 - 256);
    expect(matchDb(cut(simd.error), cut(plain.error)), `part ${part}`).toBeGreaterThan(80);
    expect(matchDb(cut(simd.output), cut(plain.output)), `part ${part}`).toBeGreaterThan(80);
  }
});

it('learns and misadjusts as NLMS theory predicts on white noise', () => {
  const [taps, step, length] = [256, 0.2, 60000];
  const disturbance = noise(length, 50).map((value) => 1e-3 * value);
  const target = directConvolution(noise(length, 1), noise(taps, 99)).map(
    (value, n) => value + disturbance[n],
  );
  const bank = new NlmsBank([{ taps, inputs: 1, predicts: true, drives: false, memorySamples: length }]);
  const { error } = adapt(bank, target, () => step, 256);

  const dbPerSample = 10 * Math.log10(1 - (step * (2 - step)) / taps);
  expect((powerDb(error, 6000, 7000) - powerDb(error, 1000, 2000)) / (5000 * dbPerSample)).toBeCloseTo(
    1,
    0.7,
  );
  expect(powerDb(error, 30000) - powerDb(disturbance, 30000)).toBeCloseTo(
    10 * Math.log10(1 + step / (2 - step)),
    1,
  );
});
