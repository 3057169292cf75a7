import loadPffft from '@echogarden/pffft-wasm/simd';
import { nextPowerOfTwo } from '../samples.js';

const pffft = await loadPffft();
const REAL = 0;
const FORWARD = 0;
const BACKWARD = 1;

/**
 * Float32 real FFT for running filters. A packed spectrum is `size` floats in groups of four real parts and
 * four imaginary parts, with the bins in no useful order; float 0 is DC and float 4 is Nyquist.
 */
export class FastFft {
  private static readonly bySize = new Map<number, FastFft>();

  /** The smallest size that holds `length`: a power of two from 32, times 1, 3 or 5. */
  static sizeFrom(length: number): number {
    return Math.min(...[1, 3, 5].map((odd) => odd * Math.max(32, nextPowerOfTwo(length / odd))));
  }

  /** One instance a size, kept for good, so that PFFFT's buffers never need freeing. */
  static ofSize(size: number): FastFft {
    if (size !== FastFft.sizeFrom(size)) throw new RangeError(`There is no FFT of size ${size}`);
    const fft = FastFft.bySize.get(size) ?? new FastFft(size);
    FastFft.bySize.set(size, fft);
    return fft;
  }

  private readonly setup: number;
  private readonly data: number;
  private readonly work: number;
  private view: Float32Array = new Float32Array(0);

  private constructor(readonly size: number) {
    this.setup = pffft._pffft_new_setup(size, REAL);
    this.data = pffft._pffft_aligned_malloc(4 * size);
    this.work = pffft._pffft_aligned_malloc(4 * size);
  }

  forward(signal: Float32Array, packed: Float32Array): void {
    this.load(signal);
    pffft._pffft_transform(this.setup, this.data, this.data, this.work, FORWARD);
    packed.set(this.view);
  }

  /** Unscaled: forward, then inverse, multiplies by `size`. */
  inverse(packed: Float32Array, signal: Float32Array): void {
    this.load(packed);
    pffft._pffft_transform(this.setup, this.data, this.data, this.work, BACKWARD);
    signal.set(this.view);
  }

  /** |X|² of the `size / 2 + 1` bins, in order. */
  power(signal: Float32Array, power: Float64Array): void {
    this.load(signal);
    pffft._pffft_transform_ordered(this.setup, this.data, this.data, this.work, FORWARD);
    const { view, size } = this;
    power[0] = view[0] * view[0];
    power[size / 2] = view[1] * view[1];
    for (let k = 1; k < size / 2; k++)
      power[k] = view[2 * k] * view[2 * k] + view[2 * k + 1] * view[2 * k + 1];
  }

  private load(input: Float32Array): void {
    // The view is empty at first, and again whenever PFFFT's memory has grown.
    if (this.view.length === 0) this.view = pffft.HEAPF32.subarray(this.data / 4, this.data / 4 + this.size);
    this.view.set(input);
  }
}
