import { describe, expect, it } from 'vitest';
import { Solver } from '../../../dsp/controllers/kalman/solver.js';
import { FadingConvolver } from '../../../dsp/kernels/fading-convolver.js';
import { FastFft } from '../../../dsp/kernels/fft.js';
import { Vectors } from '../../../dsp/kernels/vectors.js';
import { leastSquaresFilter } from '../../../dsp/least-squares-filter.js';
import { directConvolution, matchDb, noise } from '../../support/signals.js';

const SIZE = 64;
const [Y, A, B, C] = [1, 2, 3, 4].map((seed) => noise(SIZE, seed));

function loaded() {
  const vectors = new Vectors(SIZE, 4);
  const arrays = [Y, A, B, C].map(() => vectors.take());
  arrays.forEach((array, k) => array.set([Y, A, B, C][k]));
  return [vectors, ...arrays];
}

it.each([
  ['blend', (v, y, a) => v.blend(y, a, 2, -3), (n) => 2 * A[n] - 3 * Y[n]],
  ['multiply', (v, y, a, b) => v.multiply(y, a, b), (n) => A[n] * B[n]],
  ['addMultiplied', (v, y, a, b) => v.addMultiplied(y, a, b), (n) => Y[n] + A[n] * B[n]],
  ['reciprocal', (v, y, a) => v.reciprocal(y, a, 2, 5), (n) => 2 / (A[n] + 5)],
  [
    'shrinkVariance',
    (v, y, a, b, c) => v.shrinkVariance(y, a, b, c, 0.1),
    (n) => (1 - (Y[n] * A[n] * B[n]) / 2) * Y[n] + 0.1 * C[n],
  ],
])('%s equals its plain twin', (_, kernel, twin) => {
  const [vectors, y, ...inputs] = loaded();
  kernel(vectors, y, ...inputs);
  expect(
    matchDb(
      y,
      Y.map((_, n) => twin(n)),
    ),
  ).toBeGreaterThan(120);
});

describe('products of packed spectra', () => {
  const circular = (at) => Y.map((_, n) => SIZE * A.reduce((sum, a, k) => sum + a * at(n + SIZE, k), 0));

  it.each([
    ['convolve', (v, y, a, b) => v.addConvolved(y.fill(0), a, b), (n, k) => B[(n - k) % SIZE]],
    ['correlate', (v, y, a, b) => v.correlate(y, a, b), (n, k) => B[(n + k) % SIZE]],
    [
      'filter by a power',
      (v, y, a, b) => (v.power(y, b), v.multiply(y, y, a)),
      (n, k) => B.reduce((sum, b, j) => sum + b * B[(j + n - k) % SIZE], 0),
    ],
  ])('%s as the circular sums do', (_, kernel, at) => {
    const [vectors, y, a, b] = loaded();
    const fft = FastFft.ofSize(SIZE);
    for (const signal of [a, b]) fft.forward(signal, signal);
    kernel(vectors, y, a, b);
    fft.inverse(y, y);
    expect(matchDb(y, circular(at))).toBeGreaterThan(110);
  });
});

it('cross-fades linearly to a new response, which has the whole history', () => {
  const [first, second, input] = [noise(700, 1), noise(700, 2), noise(3000, 3)];
  const convolver = new FadingConvolver(first);
  const output = new Float32Array(3000);
  convolver.process(input, output, 1001);
  convolver.fadeTo(second, 500);
  convolver.process(input.subarray(1001), output.subarray(1001), 1999);
  const [before, after] = [first, second].map((response) => directConvolution(input, response));
  const expected = before.map(
    (value, n) => value + Math.min(1, Math.max(0, (n - 1001) / 500)) * (after[n] - value),
  );
  expect(matchDb(output, expected)).toBeGreaterThan(110);
});

it("reaches by conjugate gradients the filter that Levinson's recursion gives", () => {
  const [path, target] = [noise(40, 5).map((value, n) => value * 0.9 ** n), noise(120, 6)];
  const regularization = 1e-3 * path.reduce((sum, value) => sum + value * value, 0);
  const solver = new Solver({ target, taps: 200, pathTaps: 40, regularization });
  solver.improve(path, 50, 1e-12);
  expect(matchDb(solver.filter, leastSquaresFilter(path, target, 200, 1e-3))).toBeGreaterThan(80);
});
