import { FastFft } from './fft.js';
import type { Kernels } from './memory.js';

/** The most frames that one call to `NlmsBank.process` takes. assembly/lagged.ts has the same layout. */
export const NLMS_BLOCK = 256;
const LEAD = 16;
const ARRAY = LEAD + NLMS_BLOCK;
const ARRAYS_PER_INPUT = 6;

/** One input of a filter. A line is `taps` samples of history, then the block, then zeros up to the transform's size. */
export interface NlmsInput {
  readonly weights: Float32Array;
  readonly reference: Float32Array;
  readonly source?: Float32Array;
}

/**
 * The block form of one NLMS filter, after Benesty and Duhamel's fast exact LMS. It gives the outputs and weights of the
 * sample-by-sample form, to rounding. With w₀ the weights at the block's start, g the updates' gains, and s either signal:
 *
 *     w(m)ᵀs(m) = w₀ᵀs(m) + Σ g(i)·r(i)ᵀs(m),   over i < m
 *     w(end) = w₀ + Σ g(i)·r(i)
 *
 * The first term, the products r(0)ᵀs(m) and the last sum are correlations, done here by FFT. The kernel slides each product
 * on from there, at a cost that depends on the block's length and not on the filter's.
 */
export class BlockForm {
  /** Lengths of the arrays that the constructor takes. */
  static lengthsFor(size: number, inputs: number): number[] {
    return [inputs * ARRAYS_PER_INPUT * ARRAY, LEAD + size, ...Array<number>(4 + inputs).fill(size)];
  }

  /** Where the kernel finds each input's arrays, and where it leaves the gains. */
  readonly pointers: { readonly lagged: number; readonly gains: number };
  private readonly fft: FastFft;
  private readonly gains: Float32Array;
  private readonly spectra: Record<'weights' | 'window' | 'source', Float32Array>;
  private readonly result: Float32Array;
  /** Lags 1 and up of `result`. */
  private readonly later: Float32Array;
  private readonly inputs;

  constructor(
    private readonly kernels: Kernels,
    [lagged, gains, weights, window, source, result, ...referenceSpectra]: readonly Float32Array[],
    inputs: readonly NlmsInput[],
    private readonly taps: number,
    private readonly predicts: boolean,
  ) {
    this.fft = FastFft.ofSize(result.length);
    this.gains = gains.subarray(LEAD);
    this.pointers = { lagged: lagged.byteOffset, gains: this.gains.byteOffset };
    this.spectra = { weights, window, source };
    this.result = result;
    this.inputs = inputs.map((input, k) => {
      const array = (index: number): Float32Array =>
        lagged.subarray((k * ARRAYS_PER_INPUT + index) * ARRAY + LEAD).subarray(0, NLMS_BLOCK);
      return {
        ...input,
        spectrum: referenceSpectra[k],
        // The first window's product comes whole from the FFT, so nothing slides into it.
        entering: { from: input.reference.subarray(taps, taps + NLMS_BLOCK - 1), to: array(0).subarray(1) },
        leaving: { from: input.reference.subarray(0, NLMS_BLOCK - 1), to: array(1).subarray(1) },
        ofReference: { outputs: array(2), products: array(3) },
        ofSource: { outputs: array(4), products: array(5) },
      };
    });
    this.later = result.subarray(1, 1 + NLMS_BLOCK);
  }

  /** Before the kernel runs. */
  prepare(): void {
    const { fft, spectra } = this;
    for (const { weights, reference, source, spectrum, entering, leaving, ofReference, ofSource } of this
      .inputs) {
      entering.to.set(entering.from);
      leaving.to.set(leaving.from);
      spectra.window.set(reference);
      fft.forward(spectra.window.fill(0, this.taps), spectra.window);
      fft.forward(weights, spectra.weights);
      fft.forward(reference, spectrum);
      if (this.predicts) this.start(spectrum, ofReference);
      if (!source) continue;
      fft.forward(source, spectra.source);
      this.start(spectra.source, ofSource);
    }
  }

  /** After the kernel has run: moves the weights by all of the block's updates. */
  finish(frames: number): void {
    const { fft, result, spectra } = this;
    fft.forward(this.gains.fill(0, frames), spectra.window);
    for (const { weights, spectrum } of this.inputs) {
      this.correlate(spectra.window, spectrum);
      this.kernels.blend(weights.byteOffset, result.fill(0, this.taps).byteOffset, result.length, 1, 1);
    }
  }

  private start(
    signal: Float32Array,
    { outputs, products }: Record<'outputs' | 'products', Float32Array>,
  ): void {
    this.correlate(this.spectra.weights, signal);
    outputs.set(this.later);
    this.correlate(this.spectra.window, signal);
    products.set(this.later);
    products.reverse();
  }

  /** result[lag] = Σ a[k]·b[k + lag], from their spectra. */
  private correlate(a: Float32Array, b: Float32Array): void {
    const { kernels, result } = this;
    kernels.correlateSpectra(result.byteOffset, a.byteOffset, b.byteOffset, result.length);
    this.fft.inverse(result, result);
    kernels.blend(result.byteOffset, result.byteOffset, result.length, 1 / result.length, 0);
  }
}
