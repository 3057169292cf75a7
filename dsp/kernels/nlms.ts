import { allocate, type Kernels } from './memory.js';

/** The most frames that one call to `NlmsBank.process` takes. */
export const NLMS_BLOCK = 256;
const RECORD_WORDS = 20;

export interface NlmsFilterShape {
  readonly taps: number;
  /** Each input has its own weights; all share one norm. */
  readonly inputs: number;
  /** Whether wᵀr is subtracted from the target. If not, the target already is the error. */
  readonly predicts: boolean;
  /** Whether the weights also filter a second signal x into the bank's output, as in filtered-x. */
  readonly drives: boolean;
  /** Time constant of the long-term energy that regularizes the norm. */
  readonly memorySamples: number;
}

/** Blocks to fill before each call to `process`. */
export interface NlmsFilter {
  readonly references: readonly Float32Array[];
  /** Empty unless the filter drives. */
  readonly sources: readonly Float32Array[];
  /** The step size μ at each sample. At 0 the filter holds still. */
  readonly steps: Float32Array;
}

/**
 * Normalized LMS filters that share one error. For each sample,
 *
 *     e = target − Σ wᵀr,    output = Σ wᵀx,    w += μ e r / (‖r‖² + 0.01·mean ‖r‖²)
 *
 * where the mean runs over the samples at which the filter adapted.
 */
export class NlmsBank {
  readonly filters: readonly NlmsFilter[];
  /** Fill it with the target; `process` leaves the error in it. */
  readonly error: Float32Array;
  readonly output: Float32Array;
  private readonly kernels: Kernels;
  private readonly records: Int32Array;
  /** Each is `taps` samples of history, then the block. */
  private readonly lines: Float32Array[] = [];

  constructor(shapes: readonly NlmsFilterShape[]) {
    const strideOf = (taps: number): number => 16 * Math.ceil((taps + NLMS_BLOCK) / 16);
    const { kernels, arrays } = allocate([
      NLMS_BLOCK,
      NLMS_BLOCK,
      RECORD_WORDS * shapes.length,
      ...shapes.flatMap(({ taps, inputs, drives }) => {
        const length = inputs * strideOf(taps);
        return [length, length, drives ? length : 0, NLMS_BLOCK];
      }),
    ]);
    [this.error, this.output] = arrays;
    this.kernels = kernels;
    this.records = new Int32Array(arrays[2].buffer, arrays[2].byteOffset, arrays[2].length);

    this.filters = shapes.map(({ taps, inputs, predicts, drives, memorySamples }, index) => {
      const [weights, references, sources, steps] = arrays.slice(3 + 4 * index);
      const stride = strideOf(taps);
      const pointers = [
        weights.byteOffset,
        references.byteOffset,
        drives ? sources.byteOffset : 0,
        steps.byteOffset,
      ];
      this.records.set(
        [...pointers, taps, inputs, 4 * stride, Number(predicts), memorySamples],
        RECORD_WORDS * index,
      );
      const blocksOf = (store: Float32Array): Float32Array[] =>
        Array.from({ length: store.length / stride }, (_, input) => {
          const line = store.subarray(input * stride, input * stride + taps + NLMS_BLOCK);
          this.lines.push(line);
          return line.subarray(taps);
        });
      return { references: blocksOf(references), sources: blocksOf(sources), steps };
    });
  }

  process(frames: number): void {
    if (frames > NLMS_BLOCK) throw new RangeError(`${frames} frames at once; the most is ${NLMS_BLOCK}`);
    this.kernels.adapt(
      this.records.byteOffset,
      this.filters.length,
      this.error.byteOffset,
      this.output.byteOffset,
      frames,
    );
    for (const line of this.lines) line.copyWithin(0, frames, frames + line.length - NLMS_BLOCK);
  }
}
