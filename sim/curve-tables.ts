import { EAR_NAMES, EARS } from '../dsp/stereo.js';
import { csvRow } from '../formats/csv.js';
import type { FrequencyCurve, RunCurves, TimeCurve } from './curves.js';

type Columns = Record<string, TimeCurve | FrequencyCurve | undefined>;

/** The CSV files in a run's folder. The curves of one file share an axis. */
const TABLES: Record<string, (curves: RunCurves) => Columns> = {
  'learning.csv': ({ learning }) => ({ attenuationDb: learning }),
  'distortion.csv': ({ spectralDistortion }) => ({ spectralDistortionDb: spectralDistortion }),
  'spectra.csv': ({ spectra }) => ({
    desiredDb: spectra?.desired,
    reproducedDb: spectra?.reproduced,
    errorDb: spectra?.error,
  }),
  'insertion-gain.csv': ({ insertionGain }) => ({ insertionGainDb: insertionGain }),
  'eardrum.csv': ({ eardrum }) => ({
    unequalizedDb: eardrum?.unequalized,
    estimateDb: eardrum?.estimate,
    equalizedDb: eardrum?.equalized,
    targetDb: eardrum?.target,
  }),
  'eardrum-errors.csv': ({ estimateError, targetError }) => ({
    estimateRmsDb: estimateError,
    targetRmsDb: targetError,
  }),
};

export const CURVE_FILES = Object.keys(TABLES);

/** File name and text for each table that the run has curves for. */
export function curveTables(curves: RunCurves): [name: string, csv: string][] {
  return Object.entries(TABLES).flatMap(([file, columnsOf]) => {
    const present = Object.entries(columnsOf(curves)).flatMap(([name, curve]) =>
      curve ? [{ name, curve }] : [],
    );
    if (present.length === 0) return [];
    const { curve: first } = present[0];
    const [axisName, axis] = 'timeS' in first ? ['timeS', first.timeS] : ['frequencyHz', first.frequencyHz];
    const columns = EARS.flatMap((ear) =>
      present.map(({ name, curve }) => ({ name: `${EAR_NAMES[ear]}.${name}`, db: curve.db[ear] })),
    );
    const rounded = (value: number | null): number | null => value && +value.toFixed(4);
    const rows = axis.map((at, k) => csvRow([at, ...columns.map(({ db }) => db[k])].map(rounded)));
    return [[file, csvRow([axisName, ...columns.map(({ name }) => name)]) + rows.join('')]];
  });
}
