import { EAR_NAMES, EARS, type Pair } from '../dsp/stereo.js';
import { csvRow } from '../formats/csv.js';
import type { FrequencyCurve, RunCurves, TimeCurve } from './curves.js';

interface Table {
  readonly axisName: string;
  readonly axis: readonly number[];
  readonly columns: Record<string, Pair<readonly (number | null)[]>>;
}

/** Those of the curves that are present. They share an axis. */
function levels(curves: Record<string, TimeCurve | FrequencyCurve | undefined>): Table | undefined {
  const present = Object.entries(curves).flatMap(([name, curve]) => (curve ? [{ name, curve }] : []));
  if (present.length === 0) return undefined;
  const { curve: first } = present[0];
  const [axisName, axis] = 'timeS' in first ? ['timeS', first.timeS] : ['frequencyHz', first.frequencyHz];
  return { axisName, axis, columns: Object.fromEntries(present.map(({ name, curve }) => [name, curve.db])) };
}

/** The CSV files in a run's folder. */
const TABLES: Record<string, (curves: RunCurves) => Table | undefined> = {
  'learning.csv': ({ learning }) => levels({ attenuationDb: learning }),
  'distortion.csv': ({ spectralDistortion }) => levels({ spectralDistortionDb: spectralDistortion }),
  'spectra.csv': ({ spectra }) =>
    levels({ desiredDb: spectra?.desired, reproducedDb: spectra?.reproduced, errorDb: spectra?.error }),
  'insertion-gain.csv': ({ insertionGain }) => levels({ insertionGainDb: insertionGain }),
  'eardrum.csv': ({ eardrum }) =>
    levels({
      unequalizedDb: eardrum?.unequalized,
      estimateDb: eardrum?.estimate,
      equalizedDb: eardrum?.equalized,
      targetDb: eardrum?.target,
    }),
  'eardrum-errors.csv': ({ estimateError, targetError }) =>
    levels({ estimateRmsDb: estimateError, targetRmsDb: targetError }),
  'group-delay.csv': ({ groupDelay }) =>
    groupDelay && {
      axisName: 'frequencyHz',
      axis: groupDelay.frequencyHz,
      columns: { groupDelayMs: groupDelay.ms },
    },
  'latency-cost.csv': ({ latencyCost }) => {
    if (!latencyCost) return undefined;
    const { latencySamples, ...columns } = latencyCost;
    return { axisName: 'latencySamples', axis: latencySamples, columns };
  },
};

export const CURVE_FILES = Object.keys(TABLES);

/** File name and text for each table that the run has curves for. */
export function curveTables(curves: RunCurves): [name: string, csv: string][] {
  return Object.entries(TABLES).flatMap(([file, tableOf]) => {
    const table = tableOf(curves);
    if (!table) return [];
    const columns = EARS.flatMap((ear) =>
      Object.entries(table.columns).map(([name, pair]) => ({
        name: `${EAR_NAMES[ear]}.${name}`,
        values: pair[ear],
      })),
    );
    const rounded = (value: number | null): number | null => value && +value.toFixed(4);
    const rows = table.axis.map((at, k) =>
      csvRow([at, ...columns.map(({ values }) => values[k])].map(rounded)),
    );
    return [[file, csvRow([table.axisName, ...columns.map(({ name }) => name)]) + rows.join('')]];
  });
}
