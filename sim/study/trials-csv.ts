import { EAR_NAMES } from '../../dsp/stereo.js';
import { csvRow, type Cell } from '../../formats/csv.js';
import { METRIC_NAMES } from '../metric-info.js';
import type { TrialRecord } from './trial-record.js';

const cellOf = (value: unknown): Cell =>
  typeof value === 'object' ? JSON.stringify(value) : (value as Cell);

/** The lines of trials.csv. `records` is read twice: a metric gets a column only if some run has it. */
export function* trialsCsv(keys: readonly string[], records: () => Iterable<TrialRecord>): Iterable<string> {
  const present = new Set<string>();
  for (const { runs } of records()) {
    for (const { left, right } of runs)
      for (const name of Object.keys({ ...left, ...right })) present.add(name);
  }
  const metrics = EAR_NAMES.flatMap((ear) =>
    METRIC_NAMES.filter((name) => present.has(name)).map((name) => [ear, name] as const),
  );

  yield csvRow(['trial', 'id', 'status', ...keys, ...metrics.map((metric) => metric.join('.')), 'reason']);
  for (const { trial, values, runs } of records()) {
    const drawn = keys.map((key) => cellOf(values[key]));
    for (const run of runs) {
      const figures = metrics.map(([ear, name]) => run[ear][name]);
      // One line a row, for tools that know nothing of quoting.
      yield csvRow([trial, run.id, run.status, ...drawn, ...figures, run.reason?.replace(/\s*\n\s*/g, ' ')]);
    }
  }
}
