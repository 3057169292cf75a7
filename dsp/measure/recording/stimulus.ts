import { mean, peak } from '../../samples.js';
import { mlsResponse } from '../excitation.js';

export interface Mls {
  /** One period of ±1, which sums to −1. */
  readonly sequence: Float32Array;
  /** What the file multiplies the sequence by; it may be negative. */
  readonly gain: number;
  readonly order: number;
  readonly periods: number;
}

/** One channel of a stimulus file, without the silence around it. */
export interface Stimulus {
  readonly samples: Float32Array;
  /** Where `samples` begins in the file. */
  readonly offset: number;
  /** The part of `samples` that a recording has to hold. */
  readonly sound: readonly [from: number, to: number];
  readonly mls?: Mls;
}

/** Above the dither of a 16-bit file, as a share of the peak. */
const SILENCE = 2e-3;
/** A fade goes on below that level, and still counts in the spectrum. */
const FADE_S = 0.1;
const LOWEST_ORDER = 6;

/** Recognizes two or more periods of any maximum-length sequence, whatever its polynomial, phase and sign. */
function mlsOf(samples: Float32Array): Mls | undefined {
  const top = peak(samples);
  if (samples.some((value) => Math.abs(value) < 0.95 * top)) return undefined;
  for (let order = LOWEST_ORDER; 2 * (2 ** order - 1) <= samples.length; order++) {
    const period = 2 ** order - 1;
    if (!samples.every((value, n) => n < period || value * samples[n - period] > 0)) continue;
    const signs = samples.slice(0, period).map(Math.sign);
    const sum = signs.reduce((total, value) => total + value, 0);
    if (Math.abs(sum) !== 1) return undefined;
    const sequence = signs.map((value) => -sum * value);
    // Only a two-valued autocorrelation turns the sequence itself into an impulse.
    if (peak(mlsResponse(sequence, sequence).subarray(1)) > 1e-9) return undefined;
    const gain = -sum * mean(Array.from(samples.subarray(0, period), Math.abs));
    return { sequence, gain, order, periods: Math.floor(samples.length / period) };
  }
  return undefined;
}

/** `file` must not be silent. */
export function stimulusOf(file: Float32Array, sampleRate: number): Stimulus {
  const threshold = SILENCE * peak(file);
  let [from, to] = [0, file.length];
  while (Math.abs(file[from]) < threshold) from++;
  while (Math.abs(file[to - 1]) < threshold) to--;
  const mls = mlsOf(file.subarray(from, to));
  const margin = mls ? 0 : Math.round(FADE_S * sampleRate);
  const offset = Math.max(0, from - margin);
  return { samples: file.subarray(offset, to + margin), offset, sound: [from - offset, to - offset], mls };
}
