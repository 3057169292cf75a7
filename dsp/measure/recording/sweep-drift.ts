import { bandCentersHz } from '../../bands.js';
import { mean, nextPowerOfTwo, truncated } from '../../samples.js';
import { minimumPhase, powerOf, product, spectrumOf } from '../../spectrum.js';
import { excerpt } from './excerpt.js';

const BANDS_HZ = bandCentersHz(2, 250, 11000);
const HALF_BAND = 2 ** (1 / 4);
const WINDOW_S = 0.02;
/** An all-pass filter's delay curves against log frequency, and explains less of the variance than this. */
const STRAIGHT = 0.985;
const HARMFUL_PPM = 10;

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
 * slope of the response's excess group delay against that time, and is believed only if the points lie on a line.
 */
export function sweepDriftMeter(
  stimulus: Float32Array,
  sampleRate: number,
): (trace: Float32Array, peakAt: number) => number | undefined {
  const centered = (values: number[]): number[] => values.map((value) => value - mean(values));
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
  const played = centered(groupDelays(stimulus, sampleRate));
  const half = Math.round(WINDOW_S * sampleRate);
  return (trace, peakAt) => {
    const response = truncated(excerpt(trace, peakAt - half, 2 * half), 2 * half);
    const power = powerOf(spectrumOf(response, nextPowerOfTwo(8 * half)));
    const least = groupDelays(new Float32Array(minimumPhase(power)), sampleRate);
    const excess = centered(groupDelays(response, sampleRate).map((delay, k) => delay - least[k]));
    const slope = dot(excess, played) / dot(played, played);
    const explained = (slope * dot(excess, played)) / dot(excess, excess);
    return explained > STRAIGHT && Math.abs(1e6 * slope) > HARMFUL_PPM ? 1e6 * slope : undefined;
  };
}
