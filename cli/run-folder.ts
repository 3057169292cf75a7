import { runReport, type RunReportInput } from '../notebooks/report/run-report.js';
import { CURVE_FILES, curveTables } from '../sim/curve-tables.js';
import { RECORDED } from '../sim/node/recorder.js';
import { ResultsFolder } from '../sim/node/results-folder.js';
import type { Scenario } from '../sim/scenario/schema.js';

/** Claims `out` for a scenario's results, and any `others`. `inputs` are files that must survive. */
export function openRunFolder(
  out: string,
  { controllers }: Scenario,
  inputs: Iterable<string>,
  others: Iterable<string> = [],
): ResultsFolder {
  const runFiles = [...RECORDED.map((signal) => `${signal}.wav`), ...CURVE_FILES];
  const names = controllers.flatMap(({ id }) => runFiles.map((file) => `${id}/${file}`));
  return new ResultsFolder(out, ['result.json', 'report.html', ...names, ...others], inputs);
}

/** Adds curves, report and result to the recordings, and replaces the earlier results. */
export function commitRunFolder(folder: ResultsFolder, report: RunReportInput): void {
  for (const [id, curves] of report.curves) {
    for (const [file, csv] of curveTables(curves)) folder.write(`${id}/${file}`, csv);
  }
  folder.write('report.html', runReport(report));
  folder.write('result.json', `${JSON.stringify(report.result, null, 2)}\n`);
  folder.commit();
}
