import { Random } from '../random.js';
import { BANDS, type BandValues, dot, shapeOf } from './bands.js';
import { probeLibrary } from './probes.js';

/** Of the squared-exponential prior: bands this close tend to weigh alike. */
const SCALE_BANDS = 6;
/** In units of the signal's variance. Wide, since a listener may center the ratings anywhere. */
const OFFSET_VARIANCE = 10;

export type Rows = readonly Float64Array[];

const square = (size: number, at: (i: number, j: number) => number): Rows =>
  Array.from({ length: size }, (_, i) => new Float64Array(size).map((_, j) => at(i, j)));

export const times = (rows: Rows, x: Float64Array): Float64Array => x.map((_, i) => dot(rows[i], x));

/** tr(AB) of symmetric matrices, as far as A reaches. */
export const traceOfProduct = (a: Rows, b: Rows): number =>
  a.reduce((sum, row, i) => sum + dot(row, b[i]), 0);

const typicalShapes = probeLibrary(new Random(0, 'typical probes')).map(shapeOf);

/** C, such that w'Cw is the variance of the ratings that weights w give to random probes. */
export const PROBE_COVARIANCE: Rows = square(
  BANDS,
  (i, j) => typicalShapes.reduce((sum, shape) => sum + shape[i] * shape[j], 0) / typicalShapes.length,
);

const kernel = (i: number, j: number): number => Math.exp(-0.5 * ((i - j) / SCALE_BANDS) ** 2);
const kernelVariance = traceOfProduct(PROBE_COVARIANCE, square(BANDS, kernel));

/** Of the band weights, scaled to give ratings a variance of 1, and last of the listener's offset. */
const PRIOR = square(BANDS + 1, (i, j) => {
  if (i < BANDS && j < BANDS) return kernel(i, j) / kernelVariance;
  return i === j ? OFFSET_VARIANCE : 0;
});

/** The probe's shape, since equal RMS takes its level away, and 1 for the offset. */
export const featuresOf = (gainsDb: BandValues): Float64Array => Float64Array.of(...shapeOf(gainsDb), 1);

/** Bayesian linear regression of ratings on features, one rating at a time, for one ratio of noise to signal. */
export class Posterior {
  readonly mean = new Float64Array(BANDS + 1);
  /** In units of the signal's variance, which is unknown. */
  readonly covariance: Rows = PRIOR.map((row) => row.slice());
  /** The two terms of the marginal likelihood: Σ e²/s and Σ ln s, for prediction errors e of variance s. */
  misfit = 0;
  logDeterminant = 0;

  constructor(private readonly noiseRatio: number) {}

  /** Returns u, where the covariance has fallen by uu'. */
  add(features: Float64Array, rating: number): Float64Array {
    const gain = times(this.covariance, features);
    const variance = dot(features, gain) + this.noiseRatio;
    const error = rating - dot(features, this.mean);
    for (let i = 0; i < gain.length; i++) {
      const row = this.covariance[i];
      const share = gain[i] / variance;
      this.mean[i] += share * error;
      for (let j = 0; j < gain.length; j++) row[j] -= share * gain[j];
    }
    this.misfit += error ** 2 / variance;
    this.logDeterminant += Math.log(variance);
    return gain.map((value) => value / Math.sqrt(variance));
  }
}
