import { meanPower } from '../samples.js';
import { allocate, type Kernels } from './memory.js';

/** A rise of the error by this many times δ means that the system has changed. */
const CHANGE_THRESHOLD = 20;

/**
 * Robust variable step-size NLMS (after Vega et al.), in cycles of 2L samples. With r = |e|/‖x‖,
 *
 *     w += min(r, √δ)·sign(e)·x/‖x‖,    δ ← αδ + (1 − α)·min(r², δ),    α = 1 − 1/(κL)
 *
 * so no sample moves w further than √δ. Alone, δ only shrinks and the filter freezes. So after each cycle the
 * quietest quarter of r², which a short noise cannot raise, is compared with the last: a rise is added to δ, and a
 * large one resets it.
 */
export class RvssNlms {
  /** Time-reversed: the last one weighs the newest sample. */
  readonly weights: Float32Array;
  /** Before each call to `adapt`, fill this with L samples of history and then the cycle. */
  readonly input: Float32Array;
  /** And this with the cycle. `adapt` leaves the error in it. */
  readonly desired: Float32Array;
  private readonly kernels: Kernels;
  /** r² of the cycle. */
  private readonly squares: Float32Array;
  private readonly alpha: number;
  private delta?: number;
  private quietError?: number;

  constructor(taps: number, memoryFactor: number) {
    const { kernels, arrays } = allocate([taps, 3 * taps, 2 * taps, 2 * taps]);
    [this.weights, this.input, this.desired, this.squares] = arrays;
    this.kernels = kernels;

    this.alpha = 1 - 1 / (memoryFactor * taps);
  }

  adapt(): void {
    const { weights, input, desired, squares } = this;
    const taps = weights.length;
    const initialDelta = meanPower(desired) / ((meanPower(input) + 1e-30) * taps);
    const delta = this.kernels.adaptRobustly(
      weights.byteOffset,
      input.byteOffset,
      desired.byteOffset,
      squares.byteOffset,
      taps,
      2 * taps,
      this.delta ?? initialDelta,
      this.alpha,
    );

    const quietError = this.kernels.meanOfSmallest(squares.byteOffset, 2 * taps, Math.ceil(taps / 2));
    const rise = quietError - (this.quietError ?? quietError);
    this.delta = rise > CHANGE_THRESHOLD * delta ? initialDelta : delta + Math.max(0, rise);
    this.quietError = quietError;
  }
}
