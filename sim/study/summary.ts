import { METRIC_NAMES } from '../metric-info.js';
import type { Scenario } from '../scenario/schema.js';
import { VERSION } from '../version.generated.js';
import { ControllerTrials } from './summary/controller-trials.js';
import { pairedDifferences } from './summary/differences.js';
import { effectsOf } from './summary/effects.js';
import { histogramOf } from './summary/histograms.js';
import { influencesOf } from './summary/influences.js';
import { KeyValues } from './summary/key-values.js';
import { type Message, Messages } from './summary/messages.js';
import { PassCounts } from './summary/pass-counts.js';
import type { StudyCharts } from './summary/study-charts.js';
import type { StudyResult } from './summary/study-result.js';
import { worstTrials } from './summary/worst-trials.js';
import type { TrialRecord } from './trial-record.js';

export type { StudyCharts, StudyResult };

export interface FinishedStudy {
  scenario: Scenario;
  /** The varied keys. */
  keys: readonly string[];
  /** In trial order. Called twice, so that no record need be kept. */
  records: () => Iterable<TrialRecord>;
  rerunCommand: (trial: number) => string;
}

function warningText({ text, count, firstTrial }: Message, trials: number): string {
  if (count === trials)
    return trials === 1 ? text : `${text} (Trial ${firstTrial}, and likewise all others.)`;
  return `${text} (Trial ${firstTrial}${count > 1 ? `, and likewise ${count - 1} more` : ''}.)`;
}

/** The statistics of a study. It keeps one number for each trial, metric and key, and nothing else that grows. */
export function summarizeStudy(study: FinishedStudy): { result: StudyResult; charts: StudyCharts } {
  const { scenario, keys, records, rerunCommand } = study;
  const byId = new Map(scenario.controllers.map(({ id }) => [id, new ControllerTrials(id)]));
  const draws = keys.map((key) => new KeyValues(key, scenario.vary?.[key]));
  const passes = new PassCounts(scenario.expect);
  const warnings = new Messages('There were more kinds of warning than are listed.');

  let trials = 0;
  for (const record of records()) {
    const row = trials++;
    for (const draw of draws) draw.set(row, record.values[draw.key]);
    for (const run of record.runs) byId.get(run.id)?.add(row, record.trial, run);
    for (const warning of record.warnings) warnings.add(warning, record.trial);
    passes.add(record);
  }

  const collected = [...byId.values()];
  const controllers = collected.map((controller) => controller.summary(trials));
  const columns = collected.flatMap((controller) => controller.columns(trials));
  const metrics = METRIC_NAMES.map((name) => columns.filter(({ metric }) => metric === name)).filter(
    ({ length }) => length > 0,
  );
  const varied = draws.map((draw) => draw.read(trials)).filter(({ x }) => x.some((value) => value !== x[0]));
  return {
    result: {
      version: 1,
      earbenchVersion: VERSION,
      scenario,
      trials,
      keys: [...keys],
      warnings: warnings.list().map((warning) => warningText(warning, trials)),
      ...passes.rates(trials),
      controllers,
      differences: metrics.flatMap(pairedDifferences),
      influences: influencesOf(varied, columns),
      worstTrials: worstTrials(records(), controllers, scenario.expect).map((worst) => ({
        ...worst,
        command: rerunCommand(worst.trial),
      })),
    },
    charts: {
      bands: collected.flatMap((controller) => controller.bands()),
      histograms: metrics.map(histogramOf),
      effects: effectsOf(varied, metrics),
    },
  };
}
