import { powerToDb } from '../decibels.js';
import { peak } from '../samples.js';

export type BandHz = readonly [low: number, high: number];

/** The paper's range, and its split between interaural time and level cues. */
export const WHOLE_BAND: BandHz = [100, 16000];
export const LOW_BAND: BandHz = [100, 1500];
export const HIGH_BAND: BandHz = [1500, 16000];

/** A signal says nothing about a path where it is 80 dB below its strongest bin. */
export const EXCITED = 1e-8;

/**
 * Ranjan and Gan's eq. 9: the RMS, over evenly spaced frequencies, of the level difference between two power
 * spectra (bins 0 to Nyquist). Undefined where either has nothing in the band.
 */
export function spectralDistortionDb(
  desired: Float64Array,
  reproduced: Float64Array,
  sampleRate: number,
  [lowHz, highHz]: BandHz,
): number | undefined {
  const binHz = sampleRate / (2 * (desired.length - 1));
  const floor = EXCITED * peak(desired);
  let sum = 0;
  let count = 0;
  for (let k = Math.ceil(lowHz / binHz); k < desired.length && k * binHz < highHz; k++) {
    if (desired[k] <= floor || reproduced[k] === 0) continue;
    sum += powerToDb(desired[k] / reproduced[k]) ** 2;
    count++;
  }
  return count > 0 ? Math.sqrt(sum / count) : undefined;
}
