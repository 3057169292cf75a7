import { allocate, type Kernels } from './memory.js';

/**
 * A set of equally long arrays, and SIMD arithmetic on them. They hold signals, or the packed spectra of `FastFft`,
 * in which a real quantity stands in both halves of its bin. An output may be one of the inputs.
 */
export class Vectors {
  private readonly kernels: Kernels;
  private readonly unused: Float32Array[];

  constructor(
    readonly size: number,
    count: number,
  ) {
    ({ kernels: this.kernels, arrays: this.unused } = allocate(Array<number>(count).fill(size)));
  }

  /** The next of the `count` arrays. Only these can be passed to the methods. */
  take(): Float32Array {
    const array = this.unused.shift();
    if (!array) throw new RangeError('Every array of this set is taken');
    return array;
  }

  /** y = a·x + b·y. */
  blend(y: Float32Array, x: Float32Array, a: number, b: number): void {
    this.kernels.blend(y.byteOffset, x.byteOffset, this.size, a, b);
  }

  /** y = a·b, where at least one is real. */
  multiply(y: Float32Array, a: Float32Array, b: Float32Array): void {
    this.kernels.multiply(y.byteOffset, a.byteOffset, b.byteOffset, this.size);
  }

  /** y += a·b, where at least one is real. */
  addMultiplied(y: Float32Array, a: Float32Array, b: Float32Array): void {
    this.kernels.addMultiplied(y.byteOffset, a.byteOffset, b.byteOffset, this.size);
  }

  /** y += a·b, for spectra. y must be a third array. */
  addConvolved(y: Float32Array, a: Float32Array, b: Float32Array): void {
    this.kernels.sumSpectralProducts(y.byteOffset, a.byteOffset, 1, b.byteOffset, 0, 1, this.size);
  }

  /** y = a*·b, for spectra. */
  correlate(y: Float32Array, a: Float32Array, b: Float32Array): void {
    this.kernels.correlateSpectra(y.byteOffset, a.byteOffset, b.byteOffset, this.size);
  }

  /** y = |x|² + offset, for a spectrum. */
  power(y: Float32Array, x: Float32Array, offset = 0): void {
    this.kernels.power(y.byteOffset, x.byteOffset, this.size, offset);
  }

  /** y = gain/(x + offset), for a real x. */
  reciprocal(y: Float32Array, x: Float32Array, gain: number, offset: number): void {
    this.kernels.reciprocal(y.byteOffset, x.byteOffset, this.size, gain, offset);
  }

  /** P ← (1 − ½·P·inputPower·inverse)·P + drift·q. */
  shrinkVariance(
    p: Float32Array,
    inputPower: Float32Array,
    inverse: Float32Array,
    q: Float32Array,
    drift: number,
  ): void {
    this.kernels.shrinkVariance(
      p.byteOffset,
      inputPower.byteOffset,
      inverse.byteOffset,
      q.byteOffset,
      this.size,
      drift,
    );
  }

  dot(a: Float32Array, b: Float32Array): number {
    return this.kernels.dot(a.byteOffset, b.byteOffset, 4 * this.size);
  }
}
