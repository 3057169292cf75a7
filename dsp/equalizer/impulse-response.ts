import { bandCentersHz } from '../bands.js';
import { dbToGain } from '../decibels.js';
import { nextPowerOfTwo } from '../samples.js';
import { runBiquad } from './biquad.js';
import { biquadOf, type ParametricEqualizer, parametricDbAt } from './parametric.js';

const LONGEST_S = 4;

/** 0.01 dB. */
const TOLERANCE = 1e-3;

/**
 * The equalizer as a minimum-phase FIR, a power of two long. The sum of the magnitudes that are cut off bounds
 * the error at every frequency, so it decides the length.
 */
export function equalizerTaps(equalizer: ParametricEqualizer, sampleRate: number): Float32Array {
  const samples = new Float64Array(nextPowerOfTwo(LONGEST_S * sampleRate));
  samples[0] = dbToGain(equalizer.preampDb);
  for (const band of equalizer.bands) runBiquad(biquadOf(band, sampleRate), samples);
  const lowestDb = Math.min(
    ...bandCentersHz(24, 10, sampleRate / 2).map(parametricDbAt(equalizer, sampleRate)),
  );
  let taps = samples.length;
  for (let left = TOLERANCE * dbToGain(lowestDb); taps > 64; taps--) {
    left -= Math.abs(samples[taps - 1]);
    if (left < 0) break;
  }
  return new Float32Array(samples.subarray(0, nextPowerOfTwo(taps)));
}
