// SPEQ splits a response into a minimum-phase and an all-pass part, and inverts either or both.
// The other methods differ from it only in the magnitude.
import { powerToDb } from '../decibels.js';
import type { RangeHz } from '../metrics/coloration.js';
import { nextPowerOfTwo, truncated } from '../samples.js';
import { minimumPhase, powerOf, product, signalOf, type Spectrum, spectrumOf } from '../spectrum.js';
import { binHz, binsOf, fadedOutside } from './bins.js';
import { inverseGains, magnitudeOf, type MagnitudeOptions } from './magnitude.js';
import { type InverseMode, rootMeanSquare } from './methods.js';
import { alignedSum, arrivalOf, minimumPhases, phasesOf, polarSpectrum } from './phase.js';

export interface InverseOptions extends MagnitudeOptions {
  mode: InverseMode;
  taps: number;
}

export interface ChannelInverse {
  filter: Float32Array;
  /** The most that cutting the filter to its length changed its gain, within the band and the audible range. */
  truncationErrorDb: number;
  /** The same for its group delay. */
  groupDelayErrorS: number;
}

/** The design grid is this much finer than the filter, so that the inverse's tail does not wrap into it. */
const OVERSAMPLING = 4;

/** `taps` samples of a circular response, faded at both ends. */
function windowed(response: Float64Array, taps: number): Float32Array {
  return truncated(truncated(response, taps).reverse(), taps).reverse();
}

function compared(
  filter: Float32Array,
  design: Spectrum,
  sampleRate: number,
  [lowHz, highHz]: RangeHz,
): ChannelInverse {
  const bins = design.re.length;
  const actual = spectrumOf(filter, 2 * (bins - 1));
  const [power, wanted, phases] = [powerOf(actual), powerOf(design), phasesOf(product(actual, design, true))];
  const [first, last] = binsOf(
    [Math.max(20, lowHz), Math.min(20000, 0.45 * sampleRate, highHz)],
    bins,
    sampleRate,
  );
  let [truncationErrorDb, phaseStep] = [0, 0];
  for (let k = first; k <= last; k++) {
    const errorDb = powerToDb(Math.max(1e-20, power[k] / wanted[k]));
    truncationErrorDb = Math.max(truncationErrorDb, Math.abs(errorDb));
    if (k > first) phaseStep = Math.max(phaseStep, Math.abs(phases[k] - phases[k - 1]));
  }
  return { filter, truncationErrorDb, groupDelayErrorS: phaseStep / (2 * Math.PI * binHz(bins, sampleRate)) };
}

/** One channel's filter. Where it corrects phase, the equalized impulse arrives at `delaySamples`. No seating may be silent. */
export function invertChannel(
  seatings: readonly Float32Array[],
  sampleRate: number,
  options: InverseOptions,
  delaySamples: number,
): ChannelInverse {
  const { mode, taps, bandHz } = options;
  const longest = seatings.reduce((max, { length }) => Math.max(max, length), 0);
  const size = nextPowerOfTwo(Math.max(OVERSAMPLING * taps, 2 * longest, sampleRate / 2, 16));
  const spectra = seatings.map((seating) => spectrumOf(seating, size));
  const magnitudes = spectra.map(magnitudeOf);
  const gains =
    mode === 'phase' ? new Float64Array(size / 2 + 1).fill(1) : inverseGains(magnitudes, sampleRate, options);

  if (mode === 'magnitude') {
    const response = minimumPhase(gains.map((gain) => gain * gain));
    return compared(truncated(response, taps), spectrumOf(response, size), sampleRate, bandHz);
  }
  // Reversing AP in time negates its phase. Together with 1/MP, that negates the whole phase.
  const arrival = arrivalOf(seatings[0]);
  const kept = mode === 'phase' ? minimumPhases(rootMeanSquare(magnitudes)) : undefined;
  const phases = phasesOf(alignedSum(spectra, arrival)).map((phase, k) => (kept?.[k] ?? 0) - phase);
  const design = polarSpectrum(gains, fadedOutside(phases, sampleRate, bandHz), delaySamples - arrival);
  return compared(windowed(signalOf(design), taps), design, sampleRate, bandHz);
}
