import { copy, nextPowerOfTwo, peak } from '../samples.js';
import { FastFft } from './fft.js';
import { allocate, type Kernels } from './memory.js';

/** Taps this far below the peak are dropped: they only make denormal products, which are slow. */
const NEGLIGIBLE = 1e-12;

/**
 * FIR filter with no latency, for blocks of any length down to one sample. The first partition of the
 * response runs in the time domain and the rest by uniformly partitioned overlap-save.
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

    const { kernels, arrays } = allocate([headTaps, size, size, used * size, slots * size]);
    [this.reversedHead, this.input, this.output] = arrays;
    [this.tailSpectra, this.inputSpectra] = arrays
      .slice(3)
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
    const { partition, reversedHead, tailSpectra, delaySamples } = this;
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
    tailSpectra.forEach((spectrum, p) => {
      this.fft.forward(place((first + p) * partition, partition, spectrum, 1 / spectrum.length), spectrum);
    });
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

  private run(input: Float32Array, output: Float32Array | undefined, frames: number, add: boolean): void {
    const { partition, reversedHead, output: result } = this;
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, partition - this.filled);
      const at = partition + this.filled;
      copy(input, done, this.input, at, count);
      if (output) {
        if (this.tailIsDue) this.sumTail();
        if (reversedHead.length > 0) {
          const oldest = this.input.byteOffset + 4 * (at - reversedHead.length + 1);
          this.kernels.addFir(
            result.byteOffset + 4 * at,
            oldest,
            reversedHead.byteOffset,
            reversedHead.length,
            count,
          );
        }
        if (add) for (let n = 0; n < count; n++) output[done + n] += result[at + n];
        else copy(result, at, output, done, count);
      }
      done += count;
      this.filled += count;
      if (this.filled === partition) this.nextPartition();
    }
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

  private sumTail(): void {
    const { output, inputSpectra, tailSpectra } = this;
    const slots = inputSpectra.length;
    this.tailIsDue = false;
    output.fill(0);
    if (tailSpectra.length === 0) return;
    this.kernels.sumSpectralProducts(
      output.byteOffset,
      tailSpectra[0].byteOffset,
      tailSpectra.length,
      inputSpectra[0].byteOffset,
      this.newest + slots - tailSpectra.length,
      slots,
      output.length,
    );
    this.fft.inverse(output, output);
  }
}
