import { energy, nextPowerOfTwo } from './samples.js';
import { correlate, emptySpectrum, powerOf, signalOf, spectrumOf } from './spectrum.js';

/** Solves R w = p for a symmetric positive definite Toeplitz R with first row r (Levinson's recursion). */
function solveToeplitz(r: Float64Array, p: Float64Array): Float64Array {
  const w = new Float64Array(r.length);
  const predictor = new Float64Array(r.length);
  predictor[0] = 1;
  w[0] = p[0] / r[0];
  let error = r[0];
  for (let m = 1; m < r.length; m++) {
    let overshoot = 0;
    let residual = p[m];
    for (let i = 0; i < m; i++) {
      overshoot += predictor[i] * r[m - i];
      residual -= w[i] * r[m - i];
    }
    const reflection = -overshoot / error;
    for (let i = 0, j = m; i <= j; i++, j--) {
      const low = predictor[i];
      const high = predictor[j];
      predictor[i] = low + reflection * high;
      predictor[j] = high + reflection * low;
    }
    error *= 1 - reflection * reflection;
    const gain = residual / error;
    for (let i = 0; i <= m; i++) w[i] += gain * predictor[m - i];
  }
  return w;
}

/**
 * The causal filter w that minimizes ‖path ∗ w − target‖² + λ‖w‖², with λ = `regularization` × mean |Path|².
 * Its gain is at most 1/(2√λ) times the target's. A silent path gives a silent filter.
 */
export function leastSquaresFilter(
  path: ArrayLike<number>,
  target: ArrayLike<number>,
  taps: number,
  regularization: number,
): Float32Array {
  const autocorrelation = correlate(path, path, taps);
  if (!(autocorrelation[0] > 0)) return new Float32Array(taps);
  autocorrelation[0] *= 1 + regularization;
  return new Float32Array(solveToeplitz(autocorrelation, correlate(target, path, taps)));
}

/** Keeps some weight, and so a sane gain, where the targets have nothing. */
const WEIGHT_FLOOR = 1e-4;

/**
 * The causal inverse g of `path` that serves all `targets` best. It minimizes, summed over them,
 * ‖(path ∗ g − δ(n − delaySamples)) ∗ target‖² + λ‖g ∗ target‖², with λ as in `leastSquaresFilter`.
 */
export function weightedInverse(
  path: ArrayLike<number>,
  targets: readonly ArrayLike<number>[],
  { taps, delaySamples, regularization }: { taps: number; delaySamples: number; regularization: number },
): Float32Array {
  const floor = WEIGHT_FLOOR * targets.reduce((sum: number, target) => sum + energy(target), 0);
  const lambda = regularization * energy(path);
  if (!(floor * lambda > 0)) return new Float32Array(taps);
  const size = nextPowerOfTwo(
    Math.max(...targets.map(({ length }) => length)) + path.length + taps + delaySamples,
  );
  const powers = targets.map((target) => powerOf(spectrumOf(target, size)));
  const { re, im } = spectrumOf(path, size);
  const [auto, cross] = [emptySpectrum(size), emptySpectrum(size)];
  for (let k = 0; k < re.length; k++) {
    const weight = powers.reduce((sum, power) => sum + power[k], floor);
    auto.re[k] = weight * (re[k] * re[k] + im[k] * im[k] + lambda);
    cross.re[k] = weight * re[k];
    cross.im[k] = -weight * im[k];
  }
  const correlation = signalOf(cross);
  const delayed = new Float64Array(taps).map((_, k) => correlation[(k - delaySamples + size) % size]);
  return new Float32Array(solveToeplitz(signalOf(auto).subarray(0, taps), delayed));
}
