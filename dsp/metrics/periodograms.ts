import { FastFft } from '../kernels/fft.js';
import { copy, energy, nextPowerOfTwo } from '../samples.js';

/** Frames are the next power of two above this: 2048 samples at 44.1 and 48 kHz. */
const FRAME_S = 0.04;

/** Welch's method on several signals in step: Hann frames that overlap by half, as one-sided power per hertz. */
export class Periodograms {
  readonly bins: number;
  private readonly fft: FastFft;
  private readonly window: Float32Array;
  private readonly windowed: Float32Array;
  private readonly frames: Float32Array[];
  private readonly powers: Float64Array[];
  private filled = 0;
  private centerSample: number;

  constructor(
    signals: number,
    sampleRate: number,
    private readonly onFrame: (powers: readonly Float64Array[], centerSample: number) => void,
    readonly size = nextPowerOfTwo(FRAME_S * sampleRate),
  ) {
    const hann = new Float32Array(size).map((_, n) => Math.sin((Math.PI * n) / size) ** 2);
    const scale = Math.sqrt(2 / (sampleRate * energy(hann)));
    this.bins = size / 2 + 1;
    this.fft = FastFft.ofSize(size);
    this.window = hann.map((value) => scale * value);
    this.windowed = new Float32Array(size);
    this.frames = Array.from({ length: signals }, () => new Float32Array(size));
    this.powers = Array.from({ length: signals }, () => new Float64Array(this.bins));
    this.centerSample = size / 2;
  }

  add(signals: readonly Float32Array[], frames: number): void {
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, this.size - this.filled);
      for (let s = 0; s < signals.length; s++) copy(signals[s], done, this.frames[s], this.filled, count);
      done += count;
      this.filled += count;
      if (this.filled === this.size) this.emit();
    }
  }

  private emit(): void {
    const { size, window, windowed } = this;
    this.frames.forEach((frame, s) => {
      for (let n = 0; n < size; n++) windowed[n] = window[n] * frame[n];
      this.fft.power(windowed, this.powers[s]);
      frame.copyWithin(0, size / 2);
    });
    this.onFrame(this.powers, this.centerSample);
    this.centerSample += size / 2;
    this.filled = size / 2;
  }
}

/** Running means of the spectra that `Periodograms` emits. */
export class MeanSpectra {
  readonly powers: Float64Array[];
  count = 0;

  constructor(signals: number, bins: number) {
    this.powers = Array.from({ length: signals }, () => new Float64Array(bins));
  }

  add(powers: readonly Float64Array[]): void {
    const weight = 1 / ++this.count;
    this.powers.forEach((mean, s) => {
      const power = powers[s];
      for (let k = 0; k < mean.length; k++) mean[k] += weight * (power[k] - mean[k]);
    });
  }

  reset(): void {
    this.count = 0;
    for (const mean of this.powers) mean.fill(0);
  }
}
