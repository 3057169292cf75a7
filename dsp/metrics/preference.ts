import { bandCentersHz, levelAt, type LevelTable } from '../bands.js';
import { mean } from '../samples.js';
import { TARGETS, type TargetName } from '../targets.js';

export type PreferenceModel = 'over-ear' | 'in-ear';

const LOWEST_HZ: Record<PreferenceModel, number> = { 'over-ear': 50, 'in-ear': 20 };
const HIGHEST_HZ = 10000;

const MODEL_TARGETS: readonly (readonly [TargetName, PreferenceModel])[] = [
  ['harman-over-ear-2013', 'over-ear'],
  ['harman-over-ear-2018', 'over-ear'],
  ['harman-in-ear-2019', 'in-ear'],
];

/** Tabulations of one target differ by less, and the over-ear and in-ear targets by over twice as much. */
const SAME_TARGET_DB = 0.5;

/** The sample standard deviation. */
export function deviationOf(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - middle) ** 2, 0) / (values.length - 1));
}

/** The model that was made for this target, if any. It goes by shape, so that a target from a file counts too. */
export function preferenceModelFor(target: LevelTable): PreferenceModel | undefined {
  const gridHz = bandCentersHz(12, 20, HIGHEST_HZ);
  return MODEL_TARGETS.find(
    ([name]) =>
      deviationOf(gridHz.map((hz) => levelAt(target, hz) - levelAt(TARGETS[name], hz))) < SAME_TARGET_DB,
  )?.[1];
}

/**
 * Olive, Welti and Khonsaripour's predicted preference, from the error to the target at twelfth octaves:
 *
 *     over-ear, 50 Hz to 10 kHz:  114.49 − 12.62 SD − 15.52 AS
 *     in-ear, 20 Hz to 10 kHz:    100.0795 − 8.5 SD − 6.796 AS − 3.475 ME
 *
 * SD is its standard deviation, AS its absolute slope against ln f, and ME its mean absolute value from 40 Hz,
 * zeroed at 500 Hz. Undefined if `error` does not cover the range.
 */
export function preferenceScore(error: LevelTable, model: PreferenceModel): number | undefined {
  const slack = 2 ** (1 / 6);
  if (error[0][0] > LOWEST_HZ[model] * slack || error.at(-1)![0] < HIGHEST_HZ / slack) return undefined;
  const gridHz = bandCentersHz(12, LOWEST_HZ[model], HIGHEST_HZ);
  const zeroDb = levelAt(error, 500);
  const errorsDb = gridHz.map((hz) => levelAt(error, hz) - zeroDb);
  const middle = mean(gridHz.map(Math.log));
  const axis = gridHz.map((hz) => Math.log(hz) - middle);
  const slope = Math.abs(mean(axis.map((x, k) => x * errorsDb[k])) / mean(axis.map((x) => x * x)));
  const deviation = deviationOf(errorsDb);
  if (model === 'over-ear') return 114.49 - 12.62 * deviation - 15.52 * slope;
  const meanError = mean(errorsDb.filter((_, k) => gridHz[k] > 39).map(Math.abs));
  return 100.0795 - 8.5 * deviation - 6.796 * slope - 3.475 * meanError;
}
