import { powerToDb } from '../../decibels.js';
import { GRAPHIC_CENTERS_HZ, graphicPowerAt } from '../../equalizer/graphic.js';

const [FIRST_BAND, LAST_BAND] = [7, 27];
/** The third octaves that are equalized: 100 Hz to 10 kHz. */
export const EQUALIZED_HZ: readonly number[] = GRAPHIC_CENTERS_HZ.slice(FIRST_BAND, LAST_BAND + 1);
const AT_1_KHZ = 17 - FIRST_BAND;
const POINTS_PER_BAND = 16;

/** Levels at `EQUALIZED_HZ`, less the one at 1 kHz. */
export function zeroedAt1kHz(levelsDb: readonly number[]): number[] {
  return levelsDb.map((db) => db - levelsDb[AT_1_KHZ]);
}

/** Where `thirdOctavesDb` wants the response: evenly spaced points in each band in turn. */
export const BAND_POINTS_HZ: readonly number[] = EQUALIZED_HZ.flatMap((centerHz) => {
  const [low, high] = [centerHz * 2 ** (-1 / 6), centerHz * 2 ** (1 / 6)];
  return Array.from(
    { length: POINTS_PER_BAND },
    (_, k) => low + ((high - low) * (k + 0.5)) / POINTS_PER_BAND,
  );
});

/** Third-octave smoothing of |H|² given at `BAND_POINTS_HZ`, zeroed at 1 kHz. */
export function thirdOctavesDb(powers: readonly number[]): number[] {
  const sumOf = (band: number): number =>
    powers.slice(band * POINTS_PER_BAND, (band + 1) * POINTS_PER_BAND).reduce((a, b) => a + b);
  return zeroedAt1kHz(EQUALIZED_HZ.map((_, band) => powerToDb(sumOf(band) + 1e-60)));
}

/** The same through the equalizer. */
export function equalizedDb(
  powers: readonly number[],
  bandGainsDb: readonly number[],
  sampleRate: number,
): number[] {
  const equalizer = graphicPowerAt(bandGainsDb, sampleRate);
  return thirdOctavesDb(powers.map((power, k) => power * equalizer(BAND_POINTS_HZ[k])));
}

const MAX_CUT_DB = 24;

/**
 * The 31 command gains that take the estimate to the target, by the paper's rules: 0 dB at 1 kHz, a straight line
 * from the 100 Hz band down to 0 dB at the lowest, and nothing above 10 kHz. A broken seal would ask for any
 * amount of bass, so boosts stop at `maxBoostDb`.
 */
export function commandGainsDb(
  estimateDb: readonly number[],
  targetDb: readonly number[],
  maxBoostDb: number,
): number[] {
  const inBand = targetDb.map((db, k) => Math.max(-MAX_CUT_DB, Math.min(maxBoostDb, db - estimateDb[k])));
  return GRAPHIC_CENTERS_HZ.map((_, band) =>
    band < FIRST_BAND ? (inBand[0] * band) / FIRST_BAND : (inBand[band - FIRST_BAND] ?? 0),
  );
}
