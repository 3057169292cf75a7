import { bandPowers } from '../../bands.js';
import { FastFft } from '../../kernels/fft.js';
import type { Vectors } from '../../kernels/vectors.js';
import { emptySpectrum, powerOf, signalOf, spectrumOf } from '../../spectrum.js';
import { InputHistory, PartitionedPath } from './partitioned-path.js';

/** A bin this far below its block's mean holds mostly what the block's edges leak into it. Large steps there wreck the estimate. */
const LEAKAGE = 0.1;

/** After a change, the variance is this many times the misfit that was seen. */
const REOPENING = 4;

export interface BranchShape {
  readonly partitions: number;
  /** Each partition's variance over the one before. */
  readonly decay: number;
  /** The first partition's variance, as a share of |H|²: at the start, and gained each block. */
  readonly start: number;
  readonly drift: number;
}

/** |H|² smoothed over an octave, which fills the notches, at the `size / 2 + 1` bins of a transform. */
export function smoothedPower(response: Float32Array, size: number): Float64Array {
  const bins = Array.from({ length: size / 2 + 1 }, (_, k) => Math.max(k, 0.25));
  return Float64Array.from(bandPowers(powerOf(spectrumOf(response, 8 * size)), size, bins, 1));
}

/** One input of the Kalman filter, with the path that it takes to the microphone and that path's variance P. */
export class Branch {
  static arraysFor(partitions: number): number {
    return InputHistory.arraysFor(partitions) + 2 * partitions + 1;
  }

  readonly input: InputHistory;
  readonly path: PartitionedPath;
  private readonly variances: readonly Float32Array[];
  /** The |H|² that variances are relative to. */
  private readonly scale: Float32Array;

  /** `power` is the path's rough |H|², in order of frequency. */
  constructor(
    private readonly vectors: Vectors,
    power: Float64Array,
    private readonly shape: BranchShape,
  ) {
    const { partitions, start, decay } = shape;
    this.input = new InputHistory(vectors, partitions);
    this.path = new PartitionedPath(vectors, partitions);
    // By way of a zero-phase response, to get the bins into the packed order.
    const scale = (this.scale = vectors.take());
    scale.set(signalOf({ ...emptySpectrum(vectors.size), re: power.map(Math.sqrt) }));
    FastFft.ofSize(vectors.size).forward(scale, scale);
    vectors.power(scale, scale, 1e-30);
    this.variances = Array.from({ length: partitions }, () => vectors.take());
    this.variances.forEach((variance, p) => vectors.blend(variance, scale, start * decay ** p, 0));
  }

  /** Raises P to what the error's power says is wrong: `misfit` everywhere, and more in the bins where it is strong. */
  reopen(misfit: number, errorPower: Float32Array): void {
    const { variances, scale } = this;
    const [{ power }, { power: earlier }] = this.input.blocks;
    for (let k = 0; k < scale.length; k++) {
      const inBin = errorPower[k] / (errorPower[k] + (scale[k] * (power[k] + earlier[k])) / 4);
      let variance = REOPENING * (misfit + inBin) * scale[k];
      for (let p = 0; p < variances.length; p++, variance *= this.shape.decay)
        variances[p][k] = Math.max(variances[p][k], variance);
    }
  }

  /** sum += Σ P_p·(|X_p|² + its leakage). */
  addUncertainty(sum: Float32Array): void {
    const { variances, input } = this;
    for (let p = 0; p < variances.length; p++) {
      this.vectors.addMultiplied(sum, variances[p], input.blocks[p].power);
      this.vectors.blend(sum, variances[p], LEAKAGE * input.blocks[p].meanPower, 1);
    }
  }

  /** `inverse` is 1/(Σ P|X|² + 2Ψ), and `weighted` is the error's spectrum times that. */
  update(weighted: Float32Array, inverse: Float32Array, scratch: Float32Array): void {
    const { vectors, variances, input } = this;
    for (let p = 0; p < variances.length; p++) {
      vectors.correlate(scratch, input.blocks[p].spectrum, weighted);
      vectors.multiply(scratch, scratch, variances[p]);
      this.path.addConstrained(p, scratch);
      vectors.shrinkVariance(
        variances[p],
        input.blocks[p].power,
        inverse,
        this.scale,
        this.shape.drift * this.shape.decay ** p,
      );
    }
  }
}
