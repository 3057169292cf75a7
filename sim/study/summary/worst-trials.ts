import { EAR_NAMES } from '../../../dsp/stereo.js';
import { splitKey } from '../../expectations.js';
import { METRIC_NAMES, METRICS, type MetricName } from '../../metric-info.js';
import type { Scenario } from '../../scenario/schema.js';
import type { TrialRecord, TrialRun } from '../trial-record.js';
import { judgeTrial } from './pass-counts.js';
import type { ControllerSummary, WorstTrial } from './study-result.js';

const FINISHED_TRIALS = 5;
const UNFINISHED_TRIALS = 3;

type Candidate = Omit<WorstTrial, 'command'>;

/** Larger is worse. */
function badness(figure: WorstTrial['figure']): number {
  if (!figure) return Number.MAX_VALUE;
  return METRICS[figure.metric].better === 'higher' ? -figure.value : figure.value;
}

function worseEar(run: TrialRun, metric: MetricName | undefined): WorstTrial['figure'] {
  if (!metric || run.status !== 'ok') return undefined;
  return EAR_NAMES.flatMap((ear) => {
    const value = run[ear][metric];
    return value === undefined ? [] : { metric, ear, value };
  }).sort((a, b) => badness(b) - badness(a))[0];
}

/** The first that the user set a limit on and that has a worse direction, or else the controller's lead. */
function rankingMetric(summary: ControllerSummary, keys: readonly string[]): MetricName | undefined {
  const expected = keys.flatMap((key) => METRIC_NAMES.filter((name) => name === splitKey(key).metric));
  const usable = (name: MetricName): unknown =>
    METRICS[name].better && (summary.left[name] ?? summary.right[name]);
  return expected.find(usable) ?? summary.worseEar?.metric;
}

/**
 * For each controller, the first trial of its most frequent problems, then the finished trials that missed
 * most lines of `expect`, and among equals those with the worst figure.
 */
export function worstTrials(
  records: Iterable<TrialRecord>,
  controllers: readonly ControllerSummary[],
  expect: Scenario['expect'],
): Candidate[] {
  const lists = controllers.map((summary) => {
    const lines = Object.entries(expect).filter(([key]) => splitKey(key).id === summary.id);
    return {
      id: summary.id,
      own: Object.fromEntries(lines),
      metric: rankingMetric(
        summary,
        lines.map(([key]) => key),
      ),
      examples: summary.problems.slice(0, UNFINISHED_TRIALS).map(({ firstTrial }) => firstTrial),
      unfinished: [] as Candidate[],
      finished: [] as Candidate[],
    };
  });
  for (const record of records) {
    for (const { id, own, metric, examples, unfinished, finished } of lists) {
      const run = record.runs.find((run) => run.id === id);
      if (!run) continue;
      const { trial, values } = record;
      const { status, reason } = run;
      const figure = worseEar(run, metric);
      const missed = judgeTrial(own, record).filter(({ passed }) => !passed);
      const candidate = {
        id,
        trial,
        status,
        ...(reason && { reason }),
        ...(figure && { figure }),
        missed,
        values,
      };
      if (examples.includes(trial)) unfinished.push(candidate);
      if (status !== 'ok' || (!figure && missed.length === 0)) continue;
      finished.push(candidate);
      finished.sort((a, b) => b.missed.length - a.missed.length || badness(b.figure) - badness(a.figure));
      finished.splice(FINISHED_TRIALS);
    }
  }
  return lists.flatMap(({ unfinished, finished }) => [...unfinished, ...finished]);
}
