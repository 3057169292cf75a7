import { correlate } from './spectrum.js';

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
