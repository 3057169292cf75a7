import { energy, mean, nextPowerOfTwo } from '../../samples.js';
import { correlate, spectrumOf } from '../../spectrum.js';
import { mlsResponse } from '../excitation.js';
import { delayBetween, driftPpm } from '../timing.js';
import { excerpt } from './excerpt.js';
import { strongestLag } from './search.js';
import type { Mls } from './stimulus.js';
import type { Reach, Tracer } from './trace.js';

/** Samples on either side of a peak that hold it, even when drift has moved it. */
const PEAK_REACH = 256;
/** A slip of this many samples over the averaged periods costs about 0.1 dB at the top of the band. */
const HARMFUL_SLIP = 0.2;

/** Every period gives a peak. The stimulus starts where a run of `periods` of them is strongest. */
function firstPeriod(recording: Float32Array, lag: number, { sequence, periods }: Mls): number {
  const period = sequence.length;
  const reach = Math.min(PEAK_REACH, period >> 2);
  const earliest = lag - (periods - 1) * period;
  const strengths = Array.from({ length: 3 * periods - 2 }, (_, p) => {
    const part = excerpt(recording, earliest + p * period - reach, period + 2 * reach);
    return energy(correlate(part, sequence, 2 * reach));
  });
  const runs = strengths.slice(0, 2 * periods - 1).map((_, p) => mean(strengths.slice(p, p + periods)));
  return earliest + runs.indexOf(Math.max(...runs)) * period;
}

/** The circular method, on the mean of the recorded periods but the first, which only fills the path. */
export function mlsTracer(stimulus: Float32Array, mls: Mls, reach: Reach): Tracer {
  const { sequence, gain, periods } = mls;
  const period = sequence.length;
  const before = Math.min(reach.before, period >> 3);
  const matched = spectrumOf(stimulus, nextPowerOfTwo(1.5 * stimulus.length));
  for (let k = 0; k < matched.im.length; k++) matched.im[k] *= -1;

  return (recording) => {
    const lag = firstPeriod(recording, strongestLag(recording, matched, stimulus.length), mls);
    const steady = Array.from({ length: periods - 1 }, (_, p) => lag - before + (p + 1) * period)
      .filter((from) => from >= 0 && from + period <= recording.length)
      .map((from) => recording.subarray(from, from + period));
    const average = new Float32Array(period);
    for (const part of steady) for (let n = 0; n < period; n++) average[n] += part[n] / steady.length;
    const full = mlsResponse(average, sequence);
    // An input's offset adds one constant to every tap, and the taps before the response should be zero.
    const offset = mean(Array.from(full.subarray(0, before >> 1)));
    const samples = Float32Array.from(full.subarray(0, before + reach.after), (tap) => (tap - offset) / gain);
    if (steady.length < 2) return { samples, before, lag };

    const [first, last] = [steady[0], steady[steady.length - 1]].map((part) => {
      const taps = mlsResponse(part, sequence).subarray(
        Math.max(0, before - PEAK_REACH),
        before + PEAK_REACH,
      );
      return Float32Array.from(taps, (tap) => tap - offset);
    });
    const slip = delayBetween(first, last);
    const drift = Math.abs(slip) > HARMFUL_SLIP ? driftPpm(slip, (steady.length - 1) * period) : undefined;
    return { samples, before, lag, driftPpm: drift };
  };
}
