import { add, copy, nextPowerOfTwo, peak } from '../samples.js';
import { FastFft } from './fft.js';
import { allocate, type Kernels } from './memory.js';

/** Taps this far below the peak are dropped: they only make denormal products, which are slow. */
const NEGLIGIBLE = 1e-12;

/**
 * FIR filter with no latency, for blocks of any length down to one sample. It is uniformly partitioned
 * overlap-save; where a block ends inside a partition, the head of the response runs in the time domain instead.
 */
export class Convolver {
  private readonly kernels: Kernels;
  private readonly partition: number;
  private readonly fft: FastFft;
  private readonly reversedHead: Float32Array;
  /** The previous partition of input, then the current one. */
  private readonly input: Float32Array;
  /** The tail's share of the current partition of output, in its second half. */
  private readonly output: Float32Array;
  /** Empty if there is no head, or no tail to share its transforms with. */
  private readonly headSpectrum: Float32Array;
  private readonly tailSpectra: Float32Array[];
  private readonly inputSpectra: Float32Array[];
  private tailIsDue = false;
  private newest = 0;
  private filled = 0;

  constructor(
    response: ArrayLike<number>,
    private readonly delaySamples = 0,
  ) {
    const taps = delaySamples + response.length;
    // Head and tail cost about the same at 2√N; below 128 the transforms' overhead dominates.
    const partition = Math.max(128, nextPowerOfTwo(2 * Math.sqrt(response.length)));
    const size = 2 * partition;
    const slots = Math.max(0, Math.ceil(taps / partition) - 1);
    const headTaps = delaySamples < partition ? Math.min(partition, 4 * Math.ceil(taps / 4)) : 0;
    // A delay leaves the first partitions empty.
    const used = slots - Math.min(slots, Math.max(0, Math.floor(delaySamples / partition) - 1));

    const { kernels, arrays } = allocate([
      headTaps,
      size,
      size,
      headTaps > 0 && slots > 0 ? size : 0,
      used * size,
      slots * size,
    ]);
    [this.reversedHead, this.input, this.output, this.headSpectrum] = arrays;
    [this.tailSpectra, this.inputSpectra] = arrays
      .slice(4)
      .map((all) =>
        Array.from({ length: all.length / size }, (_, p) => all.subarray(p * size, (p + 1) * size)),
      );
    this.kernels = kernels;
    this.partition = partition;
    this.fft = FastFft.ofSize(size);
    this.setResponse(response);
  }

  /** Switches at once to another response, no longer than the first. */
  setResponse(response: ArrayLike<number>): void {
    const { partition, reversedHead, headSpectrum, tailSpectra, delaySamples } = this;
    const floor = NEGLIGIBLE * peak(response);
    const place = (from: number, count: number, to: Float32Array, gain: number): Float32Array => {
      to.fill(0);
      const end = Math.min(count, response.length + delaySamples - from);
      for (let k = Math.max(0, delaySamples - from); k < end; k++) {
        const tap = response[from + k - delaySamples];
        if (Math.abs(tap) > floor) to[k] = gain * tap;
      }
      return to;
    };
    place(0, reversedHead.length, reversedHead, 1).reverse();
    const first = this.inputSpectra.length - tailSpectra.length + 1;
    const transform = (spectrum: Float32Array, index: number): void =>
      this.fft.forward(place(index * partition, partition, spectrum, 1 / spectrum.length), spectrum);
    if (headSpectrum.length > 0) transform(headSpectrum, 0);
    tailSpectra.forEach((spectrum, p) => transform(spectrum, first + p));
    this.tailIsDue = true;
  }

  /** Writes `frames` filtered samples to `output`, which may be `input` itself. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    this.run(input, output, frames, false);
  }

  /** As `process`, but adds to `output`. */
  addTo(input: Float32Array, output: Float32Array, frames: number): void {
    this.run(input, output, frames, true);
  }

  /** Takes the input into its history, and saves the work of an output. */
  listen(input: Float32Array, frames: number): void {
    this.run(input, undefined, frames, false);
  }

  private run(input: Float32Array, output: Float32Array | undefined, frames: number, adds: boolean): void {
    const { partition, output: result } = this;
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, partition - this.filled);
      const at = partition + this.filled;
      copy(input, done, this.input, at, count);
      if (output && count === partition && this.headSpectrum.length > 0) this.filterPartition();
      else {
        if (output) this.filterPart(at, count);
        this.filled += count;
        if (this.filled === partition) this.nextPartition();
      }
      if (output) (adds ? add : copy)(result, at, output, done, count);
      done += count;
    }
  }

  private filterPartition(): void {
    const { output } = this;
    this.sumTail();
    this.nextPartition();
    this.addProducts(this.headSpectrum, 1, 0);
    this.fft.inverse(output, output);
  }

  private filterPart(at: number, count: number): void {
    const { reversedHead, output } = this;
    if (this.tailIsDue) {
      this.sumTail();
      if (this.tailSpectra.length > 0) this.fft.inverse(output, output);
    }
    if (reversedHead.length === 0) return;
    const oldest = this.input.byteOffset + 4 * (at - reversedHead.length + 1);
    this.kernels.addFir(
      output.byteOffset + 4 * at,
      oldest,
      reversedHead.byteOffset,
      reversedHead.length,
      count,
    );
  }

  private nextPartition(): void {
    const { input, inputSpectra } = this;
    if (inputSpectra.length > 0) {
      this.newest = (this.newest + inputSpectra.length - 1) % inputSpectra.length;
      this.fft.forward(input, inputSpectra[this.newest]);
    }
    input.copyWithin(0, this.partition);
    this.filled = 0;
    this.tailIsDue = true;
  }

  /** Leaves a spectrum in `output`. */
  private sumTail(): void {
    const { inputSpectra, tailSpectra } = this;
    this.tailIsDue = false;
    this.output.fill(0);
    if (tailSpectra.length > 0)
      this.addProducts(tailSpectra[0], tailSpectra.length, inputSpectra.length - tailSpectra.length);
  }

  /** Adds `count` adjoining spectra of the response to `output`, times those of the input from `age` partitions back. */
  private addProducts(first: Float32Array, count: number, age: number): void {
    const { output, inputSpectra } = this;
    this.kernels.sumSpectralProducts(
      output.byteOffset,
      first.byteOffset,
      count,
      inputSpectra[0].byteOffset,
      this.newest + age,
      inputSpectra.length,
      output.length,
    );
  }
}
