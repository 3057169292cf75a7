import { FastFft } from './fft.js';
import { allocate, type Kernels } from './memory.js';
import { BlockForm, NLMS_BLOCK, type NlmsInput } from './nlms-block.js';

export { NLMS_BLOCK };

/** A filter's record, as in assembly/nlms.ts: its length, then places in it as int32 and as float64. */
const RECORD_WORDS = 20;
const WORD = { lagged: 9, gains: 18 };
const FLOAT = { meanEnergy: 6, samplesSeen: 7 };

/** The block form is the faster from these sizes. */
const BLOCK_FORM_FROM = { taps: 256, frames: 96 };
/** An FFT's rounding follows the loudest part of its input. Far above the long-term energy, it would outgrow the regularization. */
const MAX_SWELL = 30;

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
  /** Multiplies the weights. */
  scale(factor: number): void;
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
  private readonly lines: { readonly samples: Float32Array; readonly taps: number }[] = [];
  private readonly states: Float64Array;
  private readonly blockForms: { form: BlockForm; index: number; references: Float32Array }[] = [];

  constructor(shapes: readonly NlmsFilterShape[]) {
    const strideOf = (taps: number): number => FastFft.sizeFrom(taps + NLMS_BLOCK);
    const lengths = shapes.map(({ taps, inputs, drives }) => {
      const length = inputs * strideOf(taps);
      const forBlocks = taps >= BLOCK_FORM_FROM.taps ? BlockForm.lengthsFor(strideOf(taps), inputs) : [];
      return [length, length, drives ? length : 0, NLMS_BLOCK, ...forBlocks];
    });
    const { kernels, arrays } = allocate([
      NLMS_BLOCK,
      NLMS_BLOCK,
      RECORD_WORDS * shapes.length,
      ...lengths.flat(),
    ]);
    const [error, output, { buffer, byteOffset, length }] = arrays.splice(0, 3);
    this.error = error;
    this.output = output;
    this.kernels = kernels;
    this.records = new Int32Array(buffer, byteOffset, length);
    this.states = new Float64Array(buffer, byteOffset, length / 2);

    this.filters = shapes.map(({ taps, inputs, predicts, drives, memorySamples }, index) => {
      const [weights, references, sources, steps, ...forBlocks] = arrays.splice(0, lengths[index].length);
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

      const each = Array.from({ length: inputs }, (_, input): NlmsInput => {
        const part = (all: Float32Array): Float32Array => all.subarray(input * stride, (input + 1) * stride);
        return {
          weights: part(weights),
          reference: part(references),
          source: drives ? part(sources) : undefined,
        };
      });
      if (forBlocks.length > 0) {
        const form = new BlockForm(kernels, forBlocks, each, taps, predicts);
        this.records[RECORD_WORDS * index + WORD.gains] = form.pointers.gains;
        this.blockForms.push({ form, index, references });
      }
      const blockOf = (samples: Float32Array): Float32Array => {
        this.lines.push({ samples, taps });
        return samples.subarray(taps, taps + NLMS_BLOCK);
      };
      return {
        references: each.map(({ reference }) => blockOf(reference)),
        sources: each.flatMap(({ source }) => (source ? [blockOf(source)] : [])),
        steps,
        scale: (factor) => kernels.blend(weights.byteOffset, weights.byteOffset, weights.length, factor, 0),
      };
    });
  }

  process(frames: number): void {
    if (frames > NLMS_BLOCK) throw new RangeError(`${frames} frames at once; the most is ${NLMS_BLOCK}`);
    const { records, blockForms } = this;
    for (const { form, index, references } of blockForms) {
      const chosen = frames >= BLOCK_FORM_FROM.frames && this.isSteady(index, references);
      records[RECORD_WORDS * index + WORD.lagged] = chosen ? form.pointers.lagged : 0;
      if (chosen) form.prepare();
    }
    this.kernels.adapt(
      records.byteOffset,
      this.filters.length,
      this.error.byteOffset,
      this.output.byteOffset,
      frames,
    );
    for (const { form, index } of blockForms)
      if (records[RECORD_WORDS * index + WORD.lagged]) form.finish(frames);
    for (const { samples, taps } of this.lines) samples.copyWithin(0, frames, frames + taps);
  }

  private isSteady(index: number, { byteOffset, byteLength }: Float32Array): boolean {
    const at = (RECORD_WORDS / 2) * index;
    return (
      this.states[at + FLOAT.samplesSeen] >= NLMS_BLOCK &&
      this.kernels.dot(byteOffset, byteOffset, byteLength) <= MAX_SWELL * this.states[at + FLOAT.meanEnergy]
    );
  }
}
