import { bandCentersHz, levelAt, type LevelTable } from '../bands.js';
import { mean } from '../samples.js';
import { quantile } from '../statistics.js';

const PER_OCTAVE = 24;

/** Above this, a measurement says more about the coupler and the seating than about the headphone. */
export const TRUSTED_HZ = 10000;

/** How far a boost may rise above the median of the two thirds of an octave around it. */
const NOTCH_FILL_DB = 2;

/** How far a fit may move the overall level. Without a limit, cutting all else would pass for a boost. */
export const LEVEL_SLACK_DB = 3;

/** The table's mean in dB over bands `octaves` wide. Sampling alone would alias a finely measured curve. */
export function bandLevels(table: LevelTable, centersHz: readonly number[], octaves: number): number[] {
  const steps = [-0.4, -0.2, 0, 0.2, 0.4].map((step) => 2 ** (step * octaves));
  let first = 0;
  return centersHz.map((hz) => {
    const [lowHz, highHz] = [hz / 2 ** (octaves / 2), hz * 2 ** (octaves / 2)];
    while (first + 1 < table.length && table[first + 1][0] < lowHz) first++;
    let last = first;
    while (last + 1 < table.length && table[last][0] < highHz) last++;
    const rows = table.slice(first, last + 1);
    return mean(rows.length > 12 ? rows.map(([, db]) => db) : steps.map((step) => levelAt(rows, hz * step)));
  });
}

/** The audible frequencies, 24 an octave, at which every table has data. */
function sharedGridHz(tables: readonly LevelTable[], sampleRate: number): number[] {
  const lowHz = Math.max(20, ...tables.map((table) => table[0][0]));
  const highHz = Math.min(20000, 0.48 * sampleRate, ...tables.map((table) => table.at(-1)![0]));
  return lowHz < highHz ? bandCentersHz(PER_OCTAVE, lowHz, highHz) : [];
}

/** Target minus response: the level that a perfect equalizer would have. Empty if they share no frequency. */
export function correctionOf(response: LevelTable, target: LevelTable, sampleRate: number): LevelTable {
  const gridHz = sharedGridHz([response, target], sampleRate);
  const [responseDb, targetDb] = [response, target].map((table) => bandLevels(table, gridHz, 1 / PER_OCTAVE));
  return gridHz.map((hz, k) => [hz, targetDb[k] - responseDb[k]]);
}

/**
 * The part of a correction that is worth following, with its median at 0 dB. A narrow notch moves whenever the
 * headphone does, and the boost that filled it is then heard as a ring; so notches stay, while peaks are cut.
 */
export function worthwhile(correction: LevelTable, sampleRate: number, maxBoostDb: number): LevelTable {
  const gridHz = sharedGridHz([correction], sampleRate);
  const levels = bandLevels(correction, gridHz, 1 / PER_OCTAVE);
  const around = (values: number[], k: number, octaves: number): number[] => {
    // Kept symmetric at the ends, so that a roll-off is not taken for a notch.
    const reach = Math.min(Math.round((PER_OCTAVE * octaves) / 2), k, values.length - 1 - k);
    return values.slice(k - reach, k + reach + 1);
  };
  const filled = levels.map((db, k) => Math.min(db, median(around(levels, k, 2 / 3)) + NOTCH_FILL_DB));
  const middleDb = median(levels);
  return gridHz.map((hz, k) => {
    const smoothing = Math.min(1, Math.max(0, 3 * Math.log2(hz / TRUSTED_HZ)));
    const db = mean(around(filled, k, smoothing)) - middleDb;
    return [hz, Math.min(db, maxBoostDb + LEVEL_SLACK_DB)];
  });
}

function median(values: readonly number[]): number {
  return quantile(Float64Array.from(values).sort(), 0.5);
}
