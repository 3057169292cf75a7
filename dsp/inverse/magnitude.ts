import { levelAt, type LevelTable } from '../bands.js';
import { dbToGain } from '../decibels.js';
import type { RangeHz } from '../metrics/coloration.js';
import { peak } from '../samples.js';
import { powerOf, type Spectrum } from '../spectrum.js';
import { heldOutside, levelIn, viaLogGrid } from './bins.js';
import { type InverseMethod, METHODS } from './methods.js';

export interface MagnitudeOptions {
  method: InverseMethod;
  /** Only its shape matters. */
  target: LevelTable;
  bandHz: RangeHz;
  /** Above the gain that the middle of the band needs. */
  maxBoostDb: number;
}

/** 100 dB below the peak. A stronger boost would drown the rest of the filter in float32 rounding. */
const FLOOR = 1e-5;

/** Where levels are compared: the part of the band from 100 Hz to 10 kHz, or all of a band that lies elsewhere. */
export function midBandHz([lowHz, highHz]: RangeHz): RangeHz {
  const [from, to] = [Math.max(lowHz, 100), Math.min(highHz, 10000)];
  return from < to ? [from, to] : [lowHz, highHz];
}

/** |H|, never 0. */
export function magnitudeOf(spectrum: Spectrum): Float64Array {
  const magnitude = powerOf(spectrum).map(Math.sqrt);
  const [last, floor] = [magnitude.length - 1, FLOOR * peak(magnitude)];
  // For a simple zero at DC or Nyquist, this value makes the sum of log |H| over the bins equal its integral.
  magnitude[0] = Math.max(magnitude[0], magnitude[1] / (2 * Math.PI));
  magnitude[last] = Math.max(magnitude[last], magnitude[last - 1] / (2 * Math.PI));
  return magnitude.map((h) => Math.max(h, floor));
}

/** The gain at each bin that takes the seatings to the target, whose mid-band level is taken as 0 dB. */
export function inverseGains(
  magnitudes: readonly Float64Array[],
  sampleRate: number,
  { method, target, bandHz, maxBoostDb }: MagnitudeOptions,
): Float64Array {
  const levelOf = (values: Float64Array): number => levelIn(values, sampleRate, midBandHz(bandHz));
  const response = METHODS[method].combine(magnitudes, sampleRate);
  const wanted = viaLogGrid(response.length, sampleRate, (grid) =>
    grid.map((hz) => dbToGain(levelAt(target, hz))),
  );
  const [level, wantedLevel] = [levelOf(response), levelOf(wanted)];
  const relative = response.map((h, k) => h / level / (wanted[k] / wantedLevel));
  const gains = METHODS[method].invert(relative, dbToGain(maxBoostDb), sampleRate);
  return heldOutside(gains, sampleRate, bandHz).map((gain) => gain / level);
}
