import { bandCentersHz } from '../../bands.js';
import { nextPowerOfTwo, truncated } from '../../samples.js';
import { minimumPhase, powerOf, product, spectrumOf } from '../../spectrum.js';
import { driftPpm } from '../timing.js';
import { excerpt } from './excerpt.js';

const BANDS_HZ = bandCentersHz(2, 250, 11000);
const HALF_BAND = 2 ** (1 / 4);
const WINDOW_S = 0.02;
/** A notch upsets a few of the slopes between bands, and an all-pass filter makes them all differ. */
const AGREEMENT = { within: 0.35, share: 0.6 };
/** Less than this is hard to tell from a device's own excess delay. */
const HARMFUL_PPM = 20;

/** The median group delay in each band, in samples: Re(DFT(n·x) / DFT(x)). */
function groupDelays(signal: Float32Array, sampleRate: number): number[] {
  const size = nextPowerOfTwo(Math.max(signal.length, sampleRate / 8));
  const spectrum = spectrumOf(signal, size);
  const ramped = signal.map((value, n) => value * n);
  const moment = product(spectrumOf(ramped, size), spectrum, true).re;
  const delays = powerOf(spectrum).map((power, k) => moment[k] / power);
  const bin = (hz: number): number => Math.round((hz * size) / sampleRate);
  return BANDS_HZ.filter((hz) => hz * HALF_BAND < 0.45 * sampleRate).map((hz) => {
    const band = delays.slice(bin(hz / HALF_BAND), bin(hz * HALF_BAND)).sort();
    return band[band.length >> 1];
  });
}

/**
 * A drifting clock delays each frequency in proportion to the time at which the sweep played it. So drift is the
 * slope of the response's excess group delay against that time, and is believed only if most bands agree on it.
 */
export function sweepDriftMeter(
  stimulus: Float32Array,
  sampleRate: number,
): (trace: Float32Array, peakAt: number) => number | undefined {
  const steps = (values: number[]): number[] => values.slice(1).map((value, k) => value - values[k]);
  const played = steps(groupDelays(stimulus, sampleRate));
  const half = Math.round(WINDOW_S * sampleRate);
  return (trace, peakAt) => {
    const response = truncated(excerpt(trace, peakAt - half, 2 * half), 2 * half);
    const power = powerOf(spectrumOf(response, nextPowerOfTwo(8 * half)));
    const least = groupDelays(new Float32Array(minimumPhase(power)), sampleRate);
    const excess = steps(groupDelays(response, sampleRate).map((delay, k) => delay - least[k]));
    const slopes = Float64Array.from(excess, (step, k) => driftPpm(step, played[k])).sort();
    const ppm = slopes[slopes.length >> 1];
    const agreeing = slopes.filter((slope) => Math.abs(slope / ppm - 1) < AGREEMENT.within).length;
    return agreeing > AGREEMENT.share * slopes.length && Math.abs(ppm) > HARMFUL_PPM ? ppm : undefined;
  };
}
