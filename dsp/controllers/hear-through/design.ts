import { bandCentersHz, levelAt, responseBandPowers } from '../../bands.js';
import { dbToPower, powerToDb } from '../../decibels.js';
import { leastSquaresFilter } from '../../least-squares-filter.js';
import { nextPowerOfTwo, onset, shifted, truncated } from '../../samples.js';
import { convolve, minimumPhase } from '../../spectrum.js';

/** One ear as a device pictures it. All three end at the same place, the eardrum or the canal's entrance. */
export interface HearingPaths {
  /** From the outer microphone, if nothing were worn, for a source ahead. Only its magnitude counts. */
  readonly openEar: Float32Array;
  /** From the outer microphone, through the headset. */
  readonly leak: Float32Array;
  /** From the drive, without the latency. */
  readonly driver: Float32Array;
}

const FILTER_S = 0.02;
const CORRECTIONS = 6;
/** The aim is never moved further than this from the open ear. */
const CORRECTION_DB = { least: -30, most: 6 };

/** a + sign·b. */
export function combined(a: Float32Array, b: Float32Array, sign = 1): Float32Array {
  const sum = new Float32Array(Math.max(a.length, b.length));
  sum.set(a);
  for (let n = 0; n < b.length; n++) sum[n] += sign * b[n];
  return sum;
}

/**
 * The filter f for the outer microphone that makes leak + driver ∗ f, with the latency, as loud as the open ear in
 * each third octave. It aims at a minimum-phase open ear that arrives as soon as the driver can deliver it, and cancels
 * what of the leak comes late enough. The rest of the leak interferes, so the aim is then corrected band by band.
 */
export function designHearThrough(
  { openEar, leak, driver }: HearingPaths,
  latencySamples: number,
  maxBoostDb: number,
  sampleRate: number,
): Float32Array {
  const taps = nextPowerOfTwo(FILTER_S * sampleRate);
  const size = 4 * taps;
  const centersHz = bandCentersHz(6, 40, 0.45 * sampleRate);
  const levelsOf = (response: Float32Array, octaves: number): number[] =>
    responseBandPowers(response, sampleRate, centersHz, octaves).map((power) => powerToDb(power + 1e-30));
  const [fineDb, wantedDb] = [levelsOf(openEar, 1 / 12), levelsOf(openEar, 1 / 3)];
  const lateLeak = shifted(leak, -latencySamples);

  let correctionDb = centersHz.map(() => 0);
  for (let round = 0; ; round++) {
    const table = centersHz.map((hz, band) => [hz, fineDb[band] + correctionDb[band]] as const);
    const aim = minimumPhase(
      new Float64Array(size / 2 + 1).map((_, k) => dbToPower(levelAt(table, (k * sampleRate) / size))),
    );
    const missing = combined(shifted(truncated(aim, taps), onset(driver)), lateLeak, -1);
    const filter = leastSquaresFilter(driver, missing, taps, 1 / (4 * dbToPower(maxBoostDb)));
    if (round === CORRECTIONS) return filter;
    const reachedDb = levelsOf(combined(leak, shifted(convolve(driver, filter), latencySamples)), 1 / 3);
    correctionDb = correctionDb.map((db, band) =>
      Math.max(CORRECTION_DB.least, Math.min(CORRECTION_DB.most, db + wantedDb[band] - reachedDb[band])),
    );
  }
}
