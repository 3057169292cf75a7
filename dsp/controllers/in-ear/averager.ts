import { MeanSpectra, Periodograms } from '../../metrics/periodograms.js';
import { energy, nextPowerOfTwo } from '../../samples.js';
import { signalOf, spectrumOf } from '../../spectrum.js';

/** A frequency is renewed at half the rate when the new estimate's relative variance there is this large: about 0.4 dB. */
const TRUSTED_VARIANCE = 0.005;
/** A notch counts as no deeper than this share of the mean power, or it could never move. */
const NOTCH_FLOOR = 0.03;

/**
 * Averages an adaptive filter over time. Each frequency follows only as fast as the playback there stands above the
 * error, so a band that the music leaves empty, or that outside noise covers, keeps its last good value.
 */
export class Averager {
  private readonly sum: Float64Array;
  private readonly periodograms: Periodograms;
  private readonly spectra: MeanSpectra;
  private readonly size: number;
  private cycles = 0;
  private samples = 0;

  /** `average` is updated in place. `renewal` is the most of it that one `fold` replaces. */
  constructor(
    readonly average: Float32Array,
    private readonly renewal: number,
  ) {
    this.size = nextPowerOfTwo(2 * average.length);
    this.sum = new Float64Array(average.length);
    this.periodograms = new Periodograms(2, 1, (powers) => this.spectra.add(powers), this.size);
    this.spectra = new MeanSpectra(2, this.periodograms.bins);
  }

  /** Takes the filter after one cycle, with that cycle's input and error. Returns the samples taken since the last `fold`. */
  add(weights: Float32Array, inputAndError: readonly Float32Array[]): number {
    for (let k = 0; k < weights.length; k++) this.sum[k] += weights[k] - this.average[k];
    this.periodograms.add(inputAndError, inputAndError[1].length);
    this.cycles++;
    return (this.samples += inputAndError[1].length);
  }

  fold(): void {
    const { average, size } = this;
    const [input, error] = this.spectra.powers;
    const [known, change] = [spectrumOf(average, size), spectrumOf(this.sum, size)];
    const floor = NOTCH_FLOOR * energy(average);
    for (let k = 0; k < input.length; k++) {
      const explained = input[k] * (known.re[k] ** 2 + known.im[k] ** 2 + floor);
      const variance = ((average.length / this.samples) * error[k]) / explained;
      const gain = this.renewal / (1 + variance / TRUSTED_VARIANCE) / this.cycles || 0;
      change.re[k] *= gain;
      change.im[k] *= gain;
    }
    const step = signalOf(change);
    for (let k = 0; k < average.length; k++) average[k] += step[k];
    this.sum.fill(0);
    this.spectra.reset();
    this.cycles = this.samples = 0;
  }
}
