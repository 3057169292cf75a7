import { energy, nextPowerOfTwo, peak } from '../samples.js';
import { signalOf, type Spectrum, spectrumOf } from '../spectrum.js';
import { type BandValues, bankResponse } from './bands.js';

export const EXCERPT_RATE = 48000;

/** Room on each side for the bands' ringing, which also parts one pass of the loop from the next. */
const MARGIN = EXCERPT_RATE / 10;
const RMS = 10 ** (-22 / 20);
/** Leaves 3 dB for the browser's resampling. */
const MAX_PEAK = 0.7;
/** By how much a probe may raise the crest factor before equal RMS has to give way. */
const CREST_ROOM = 3;
/** The bank is evaluated this far apart, a tenth of its narrowest band, and interpolated. */
const STEP_HZ = 2;

const rmsOf = (channels: readonly Float32Array[]): number =>
  Math.sqrt(channels.reduce((sum, channel) => sum + energy(channel) / channel.length, 0) / channels.length);
const peakOf = (channels: readonly Float32Array[]): number => Math.max(...channels.map(peak));

/** A few seconds of sound, to be heard through many equalizer curves at one RMS. */
export class Excerpt {
  private readonly length: number;
  private readonly size: number;
  private readonly spectra: Spectrum[];
  private readonly rms: number;

  /** `channels` are at `EXCERPT_RATE`, and not all silent. */
  constructor(channels: readonly Float32Array[]) {
    this.length = channels[0].length + 2 * MARGIN;
    this.size = nextPowerOfTwo(this.length);
    const padded = channels.map((channel) => {
      const samples = new Float32Array(this.length);
      samples.set(channel, MARGIN);
      return samples;
    });
    this.spectra = padded.map((samples) => spectrumOf(samples, this.size));
    this.rms = Math.min(RMS, (MAX_PEAK * rmsOf(padded)) / peakOf(padded) / CREST_ROOM);
  }

  /** Through the bands with these gains, in zero phase, so that any two results can be mixed without combing. */
  through(gainsDb: BandValues): Float32Array<ArrayBuffer>[] {
    const response = bankResponse(gainsDb);
    const table = new Float64Array(EXCERPT_RATE / 2 / STEP_HZ + 2).map((_, i) => response(i * STEP_HZ));
    const gains = this.spectra[0].re.map((_, bin) => {
      const at = (bin * EXCERPT_RATE) / this.size / STEP_HZ;
      const below = Math.floor(at);
      return table[below] + (at - below) * (table[below + 1] - table[below]);
    });
    const channels = this.spectra.map(({ re, im }) => {
      const shaped = { re: re.map((x, k) => x * gains[k]), im: im.map((x, k) => x * gains[k]) };
      return new Float32Array(signalOf(shaped).subarray(0, this.length));
    });
    const level = Math.min(this.rms / rmsOf(channels), MAX_PEAK / peakOf(channels));
    return channels.map((channel) => channel.map((sample) => sample * level));
  }
}
