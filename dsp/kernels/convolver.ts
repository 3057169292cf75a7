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
  private readonly tailSpectra: Float32Array;
  private readonly inputSpectra: Float32Array[];
  /** Tail partitions that a delay leaves empty. */
  private readonly skipped: number;
  private newest = 0;
  private filled = 0;

  constructor(response: ArrayLike<number>, delaySamples = 0) {
    const floor = NEGLIGIBLE * peak(response);
    const taps = new Float32Array(delaySamples + response.length);
    for (let k = 0; k < response.length; k++)
      if (Math.abs(response[k]) > floor) taps[delaySamples + k] = response[k];

    // Head and tail cost about the same at 2√N; below 128 the transforms' overhead dominates.
    const partition = Math.max(128, nextPowerOfTwo(2 * Math.sqrt(response.length)));
    const size = 2 * partition;
    const slots = Math.max(0, Math.ceil(taps.length / partition) - 1);
    const headTaps = delaySamples < partition ? Math.min(partition, 4 * Math.ceil(taps.length / 4)) : 0;
    this.skipped = Math.min(slots, Math.max(0, Math.floor(delaySamples / partition) - 1));

    const { kernels, arrays } = allocate([headTaps, size, size, (slots - this.skipped) * size, slots * size]);
    [this.reversedHead, this.input, this.output, this.tailSpectra] = arrays;
    this.inputSpectra = Array.from({ length: slots }, (_, p) => arrays[4].subarray(p * size, (p + 1) * size));
    this.kernels = kernels;
    this.partition = partition;
    this.fft = FastFft.ofSize(size);

    this.reversedHead.set(taps.subarray(0, headTaps));
    this.reversedHead.reverse();
    const padded = new Float32Array(size);
    for (let p = this.skipped; p < slots; p++) {
      for (let k = 0, at = (p + 1) * partition; k < partition; k++, at++) {
        padded[k] = at < taps.length ? taps[at] / size : 0;
      }
      this.fft.forward(padded, this.tailSpectra.subarray((p - this.skipped) * size));
    }
  }

  /** Writes `frames` filtered samples to `output`, which may be `input` itself. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    this.run(input, output, frames, false);
  }

  /** As `process`, but adds to `output`. */
  addTo(input: Float32Array, output: Float32Array, frames: number): void {
    this.run(input, output, frames, true);
  }

  private run(input: Float32Array, output: Float32Array, frames: number, add: boolean): void {
    const { partition, reversedHead, output: result } = this;
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, partition - this.filled);
      const at = partition + this.filled;
      copy(input, done, this.input, at, count);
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
      done += count;
      this.filled += count;
      if (this.filled === partition) this.nextPartition();
    }
  }

  private nextPartition(): void {
    const { input, output, inputSpectra, skipped } = this;
    const slots = inputSpectra.length;
    output.fill(0);
    if (slots > 0) {
      this.newest = (this.newest + slots - 1) % slots;
      this.fft.forward(input, inputSpectra[this.newest]);
      this.kernels.sumSpectralProducts(
        output.byteOffset,
        this.tailSpectra.byteOffset,
        slots - skipped,
        inputSpectra[0].byteOffset,
        this.newest + skipped,
        slots,
        input.length,
      );
      this.fft.inverse(output, output);
    }
    input.copyWithin(0, this.partition);
    this.filled = 0;
  }
}
