import { join } from 'node:path';
import { listeningReport } from '../../notebooks/listening/report.js';
import { analyze } from '../../sim/listening/analysis.js';
import {
  headline,
  ratingsCsv,
  SUMMARY_HEADINGS,
  summaryCsv,
  summaryRows,
} from '../../sim/listening/tables.js';
import type { LoadedTest } from '../../sim/node/listening/load-test.js';
import { ANALYSIS, readRatings } from '../../sim/node/listening/ratings-file.js';
import { ResultsFolder } from '../../sim/node/results-folder.js';
import type { Outcome } from '../command.js';
import { table } from '../table.js';

/** Only reads the ratings, so it may run while people listen. */
export function analyzeTest(test: LoadedTest, out: string): Outcome {
  const { ratings } = readRatings(out, test);
  const analysis = analyze(test.design, ratings);
  const simulated = test.config.value.sets.some(({ pairs }) => pairs.some(({ real }) => !real));
  const files = {
    'ratings.csv': ratingsCsv(test.design, ratings, analysis),
    'summary.csv': summaryCsv(analysis),
    'report.html': listeningReport(analysis, simulated),
    'result.json': `${JSON.stringify(analysis, null, 2)}\n`,
  };
  const folder = new ResultsFolder(join(out, ANALYSIS), Object.keys(files), [test.path]);
  for (const [name, contents] of Object.entries(files)) folder.write(name, contents);
  folder.commit();

  const rows = analysis.sets.flatMap((set) =>
    summaryRows(set).map((row, k) => [k === 0 ? set.name : '', ...row]),
  );
  const parts = [
    headline(analysis),
    rows.length > 0 && table([SUMMARY_HEADINGS, ...rows], 2),
    `Report: ${join(folder.path, 'report.html')}`,
  ];
  return {
    json: analysis,
    text: parts.filter(Boolean).join('\n\n'),
    warnings: [...test.warnings, ...analysis.warnings],
  };
}
