import { dbToGain, dbToPower } from '../../dsp/decibels.js';
import { runBiquad, type Biquad } from '../../dsp/equalizer/biquad.js';
import { biquadOf } from '../../dsp/equalizer/parametric.js';
import { resampleResponse } from '../../dsp/resample.js';
import { nextPowerOfTwo, truncated } from '../../dsp/samples.js';
import { minimumPhase } from '../../dsp/spectrum.js';
import { InputError } from '../input-error.js';
import type { ApoFilter } from './read-apo-filter.js';
import type { Apo, ApoChain, ApoCurve } from './read-apo.js';

/** The rate that published equalizers are made for. */
const USUAL_RATE = 48000;
const CURVE_S = 0.3;
/** A response is cut where all that follows adds up to this share of its peak, which bounds the error. */
const TAIL = 1e-6;
const MAX_TAPS = 2 ** 22;

/** From Bristow-Johnson's Audio EQ Cookbook. The band-pass has a peak gain of 1. */
function cookbook(filter: ApoFilter, sampleRate: number): Biquad {
  const { type, frequencyHz, gainDb } = filter;
  const omega = (2 * Math.PI * frequencyHz) / sampleRate;
  const [sin, cos] = [Math.sin(omega), Math.cos(omega)];
  const q = 'q' in filter ? filter.q : 0.5 / Math.sinh((Math.LN2 * filter.octaves * omega) / (2 * sin));
  if (type === 'peak' || type === 'low-shelf' || type === 'high-shelf') {
    return biquadOf({ type, frequencyHz, gainDb, q }, sampleRate);
  }
  const alpha = sin / (2 * q);
  const [b0, b1, b2] = {
    'low-pass': [(1 - cos) / 2, 1 - cos, (1 - cos) / 2],
    'high-pass': [(1 + cos) / 2, -1 - cos, (1 + cos) / 2],
    'band-pass': [alpha, 0, -alpha],
    notch: [1, -2 * cos, 1],
    'all-pass': [1 - alpha, -2 * cos, 1 + alpha],
  }[type].map((b) => b / (1 + alpha));
  return { b0, b1, b2, a1: (-2 * cos) / (1 + alpha), a2: (1 - alpha) / (1 + alpha) };
}

/** GraphicEQ curves as one minimum-phase FIR. Each is straight over log frequency, and level beyond its ends. */
function curveTaps(curves: readonly ApoCurve[], sampleRate: number): ArrayLike<number> {
  if (curves.length === 0) return [1];
  const taps = nextPowerOfTwo(Math.max(64, CURVE_S * sampleRate));
  const sumDb = new Float64Array(2 * taps + 1);
  for (const { frequencyHz: hz, levelDb: db } of curves) {
    for (let bin = 0, k = 0; bin < sumDb.length; bin++) {
      const at = (bin * sampleRate) / (4 * taps);
      while (k + 1 < hz.length && hz[k + 1] <= at) k++;
      sumDb[bin] += db[k];
      if (at > hz[k] && k + 1 < hz.length) {
        sumDb[bin] += ((db[k + 1] - db[k]) * Math.log(at / hz[k])) / Math.log(hz[k + 1] / hz[k]);
      }
    }
  }
  return truncated(minimumPhase(sumDb.map(dbToPower)), taps);
}

function chainTaps({ preampDb, filters, curves }: ApoChain, sampleRate: number, name: string): Float32Array {
  const start = curveTaps(curves, sampleRate);
  const biquads = filters.map((filter) => cookbook(filter, sampleRate));
  for (let size = 2 * nextPowerOfTwo(Math.max(start.length, sampleRate / 2)); size <= MAX_TAPS; size *= 2) {
    const samples = new Float64Array(size);
    samples.set(start);
    for (const biquad of biquads) runBiquad(biquad, samples);
    let left = TAIL * samples.reduce((max, x) => Math.max(max, Math.abs(x)), 0);
    let taps = size;
    while (taps > 1 && (left -= Math.abs(samples[taps - 1])) >= 0) taps--;
    if (taps > 0.75 * size) continue;
    const response = Float32Array.from(samples.subarray(0, taps), (x) => x * dbToGain(preampDb));
    if (response.every(Number.isFinite)) return response;
    throw new InputError(`${name}: the gains add up to more than 32-bit samples can hold.`);
  }
  throw new InputError(
    `${name}: a filter rings for over ${((0.75 * MAX_TAPS) / sampleRate) >> 0} s at ${sampleRate} Hz. Check the extreme values of Q and Fc.`,
  );
}

/** An impulse response for each chain. Filters are designed at `sampleRate`, as a player would, if it can hold them. */
export function apoResponses(
  { chains }: Apo,
  sampleRate: number,
  name: string,
): { channels: Float32Array[]; warnings: string[] } {
  const filters = chains.flatMap((chain) => chain.filters);
  const beyond = (rate: number): ApoChain['filters'][number] | undefined =>
    filters.find(({ frequencyHz }) => frequencyHz >= rate / 2);
  const high = beyond(sampleRate);
  const designRate = high ? Math.max(sampleRate, USUAL_RATE) : sampleRate;
  const tooHigh = beyond(designRate);
  if (tooHigh) {
    throw new InputError(
      `${name}:${tooHigh.line}: found a filter at ${Math.round(tooHigh.frequencyHz)} Hz; expected less than ${designRate / 2} Hz, half the sample rate.`,
    );
  }
  return {
    channels: chains.map((chain) =>
      resampleResponse(chainTaps(chain, designRate, name), designRate, sampleRate),
    ),
    warnings: high
      ? [
          `${name}:${high.line}: ${Math.round(high.frequencyHz)} Hz is too high for a rate of ${sampleRate} Hz, so the equalizer was designed at ${designRate} Hz and resampled.`,
        ]
      : [],
  };
}
