import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { energy } from './samples.js';

export interface LeastSquaresProblem {
  residuals(parameters: readonly number[]): Float64Array;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Fit {
  readonly parameters: readonly number[];
  /** The sum of the squared residuals. */
  readonly cost: number;
}

/** Finite differences, as a share of each parameter's range. */
const STEP = 1e-6;
const SETTLED = 0.005;
const MAX_TRIES = 5;

/**
 * Levenberg–Marquardt within bounds. It yields between pieces of work, so that a controller can spread one fit
 * over many blocks; the libraries at hand only run to the end.
 */
export function* levenbergMarquardt(
  problem: LeastSquaresProblem,
  start: readonly number[],
  iterations: number,
): Generator<void, Fit> {
  const { lower, upper } = problem;
  let parameters = start;
  let residuals = problem.residuals(parameters);
  let cost = energy(residuals);
  let damping = 0.01;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const slopes = parameters.map((value, i) => {
      const step = STEP * (upper[i] - lower[i]);
      return problem
        .residuals(parameters.with(i, value + step))
        .map((moved, k) => (moved - residuals[k]) / step);
    });
    const gradient = slopes.map((slope) => dot(slope, residuals));
    // A parameter that presses against its bound stays there, and does not bend the others' step.
    const held = parameters.map((value, i) => (gradient[i] > 0 ? value <= lower[i] : value >= upper[i]));
    const curvature = slopes.map((a, i) => slopes.map((b, j) => (held[i] || held[j] ? 0 : dot(a, b))));
    yield;

    const before = cost;
    for (let tries = 0; tries < MAX_TRIES && cost === before; tries++) {
      const damped = curvature.map((row, i) => row.with(i, row[i] * (1 + damping) + 1e-12));
      const step = new CholeskyDecomposition(damped).solve(
        Matrix.columnVector(gradient.map((g, i) => (held[i] ? 0 : g))),
      );
      const tried = parameters.map((value, i) =>
        Math.min(upper[i], Math.max(lower[i], value - step.get(i, 0))),
      );
      const left = problem.residuals(tried);
      if (energy(left) < cost) [parameters, residuals, cost] = [tried, left, energy(left)];
      damping *= cost < before ? 0.25 : 8;
    }
    if (before - cost <= SETTLED * before) break;
  }
  return { parameters, cost };
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}
