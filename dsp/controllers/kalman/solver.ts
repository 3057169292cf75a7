import { FastFft } from '../../kernels/fft.js';
import { Vectors } from '../../kernels/vectors.js';
import { energy, nextPowerOfTwo } from '../../samples.js';

/** The weight never falls below this share of its mean, or conjugate gradients would crawl. */
const WEIGHT_FLOOR = 1e-3;
const ARRAYS = [
  'filter',
  'path',
  'target',
  'weight',
  'curvature',
  'preconditioner',
  'residual',
  'direction',
  'scratch',
] as const;

export interface Problem {
  /** The wanted response of filter and path together, modeling delay included. */
  readonly target: Float32Array;
  /** A response whose |·|² weighs the error. By default all frequencies count alike. */
  readonly weight?: Float32Array;
  readonly taps: number;
  readonly pathTaps: number;
  /** λ, in the units of |H|². */
  readonly regularization: number;
}

/**
 * Keeps the causal w that minimizes ‖ĥ ∗ w − target‖² + λ‖w‖², by conjugate gradients from the last solution with
 * 1/(|Ĥ|² + λ) as preconditioner. A bin-by-bin inverse cut to length does far worse, because a headphone has no causal inverse in the bass.
 */
export class Solver {
  readonly filter: Float32Array;
  private readonly vectors: Vectors;
  private readonly fft: FastFft;
  private readonly arrays: Record<(typeof ARRAYS)[number], Float32Array>;
  private readonly targetEnergy: number;

  constructor(private readonly problem: Problem) {
    const size = nextPowerOfTwo(Math.max(problem.taps + problem.pathTaps, problem.target.length));
    const vectors = (this.vectors = new Vectors(size, ARRAYS.length));
    this.arrays = Object.fromEntries(ARRAYS.map((name) => [name, vectors.take()])) as Solver['arrays'];
    this.fft = FastFft.ofSize(size);
    this.filter = this.arrays.filter.subarray(0, problem.taps);
    this.targetEnergy = energy(problem.target);

    const { target, weight } = this.arrays;
    target.set(problem.target);
    this.fft.forward(target, target);
    if (!problem.weight) {
      weight.fill(1);
      return;
    }
    const mean = energy(problem.weight) + 1e-30;
    weight.set(problem.weight.subarray(0, size));
    this.fft.forward(weight, weight);
    vectors.power(weight, weight, WEIGHT_FLOOR * mean);
    vectors.blend(weight, weight, 1 / mean, 0);
  }

  /** Takes up to `steps` steps, while each would gain more than `enough`. Returns the whole gain. Gains are shares of the target's energy. */
  improve(path: Float32Array, steps: number, enough: number): number {
    const { vectors } = this;
    const { filter, curvature, preconditioner, residual, direction, scratch } = this.arrays;
    this.pose(path);
    let gained = 0;
    for (let step = 0, before = Infinity; step < steps; step++) {
      this.apply(preconditioner, residual, scratch);
      const progress = vectors.dot(residual, scratch);
      if (!(progress > enough * this.targetEnergy)) break;
      vectors.blend(direction, scratch, 1, progress / before);
      this.apply(curvature, direction, scratch);
      const length = progress / vectors.dot(direction, scratch);
      if (!(length > 0 && length < Infinity)) break;
      vectors.blend(filter, direction, length, 1);
      vectors.blend(residual, scratch, -length, 1);
      gained += (length * progress) / this.targetEnergy;
      before = progress;
    }
    return gained;
  }

  /** Sets up the normal equations for this path. */
  private pose(response: Float32Array): void {
    const { vectors, fft } = this;
    const { size } = vectors;
    const { filter, path, target, weight, curvature, preconditioner, residual, scratch } = this.arrays;
    path.set(response);
    fft.forward(path, scratch);
    vectors.correlate(residual, scratch, target);
    vectors.power(curvature, scratch, this.problem.regularization);
    // Subtracted bin by bin, since float32 could not hold the difference of the two sums.
    fft.forward(filter, scratch);
    vectors.multiply(scratch, scratch, curvature);
    vectors.blend(residual, scratch, -1 / size, 1 / size);
    vectors.multiply(residual, residual, weight);
    fft.inverse(residual, residual);
    residual.fill(0, this.problem.taps);

    vectors.multiply(curvature, curvature, weight);
    vectors.reciprocal(preconditioner, curvature, 1 / size, 0);
    vectors.blend(curvature, curvature, 1 / size, 0);
  }

  /** Filters by a real spectrum, and cuts the outcome to the filter's length. */
  private apply(spectrum: Float32Array, input: Float32Array, output: Float32Array): void {
    this.fft.forward(input, output);
    this.vectors.multiply(output, output, spectrum);
    this.fft.inverse(output, output);
    output.fill(0, this.problem.taps);
  }
}
