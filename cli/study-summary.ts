import { EAR_NAMES } from '../dsp/stereo.js';
import { limitsText } from '../sim/expectations.js';
import { formatMetric, METRICS } from '../sim/metric-info.js';
import type { StudyResult } from '../sim/study/summary.js';
import {
  countText,
  intervalText,
  metricsIn,
  percent,
  sharedProblems,
  trialsText,
} from '../sim/study/summary/wording.js';
import type { PassRate } from '../sim/study/summary/study-result.js';
import { table } from './table.js';

const MAX_PROBLEMS = 5;

function percentiles({ controllers }: StudyResult): string {
  const rows = controllers.flatMap((controller) =>
    metricsIn([controller])
      .filter((name) => !METRICS[name].detail)
      .map((name, i) => [
        i === 0 ? controller.id : '',
        `${METRICS[name].label} (${METRICS[name].unit})`,
        ...EAR_NAMES.flatMap((ear) => {
          const spread = controller[ear][name];
          const span = spread ? `${formatMetric(name, spread.p5)} to ${formatMetric(name, spread.p95)}` : '–';
          return [formatMetric(name, spread?.median), span];
        }),
      ]),
  );
  const header = ['Controller', 'Metric', 'Left median', '5 to 95 %', 'Right median', '5 to 95 %'];
  return rows.length > 0 ? table([header, ...rows], 2) : '';
}

function problems({ controllers, trials }: StudyResult): string {
  const lines = sharedProblems(controllers).map(
    ({ ids, status, count, firstTrial, reason }) =>
      `${ids.join(', ')}: ${status} in ${countText(count)} of ${trialsText(trials)}. Trial ${firstTrial}: ${reason}`,
  );
  if (lines.length > MAX_PROBLEMS) lines.splice(MAX_PROBLEMS, Infinity, 'trials.csv has the rest.');
  return lines.join('\n');
}

function verdicts({ expectations, allExpectations, trials }: StudyResult): string {
  const line = (what: string, rate: PassRate): string =>
    `${rate.passed ? 'pass' : 'FAIL'}  ${what}: ${countText(rate.met)} of ${trialsText(trials)}, ` +
    `${percent(rate.share)} % (95 % interval ${intervalText(rate)})`;
  const lines = expectations.map((rate) => line(`${rate.key} ${limitsText(rate)}`, rate));
  if (allExpectations && lines.length > 1) lines.push(line('all at once', allExpectations));
  return lines.join('\n');
}

/** The terminal's view of a study: percentiles, what went wrong, and the share of trials that meet `expect`. */
export function studySummary(result: StudyResult): string {
  const title = `${result.scenario.name} (${trialsText(result.trials)})`;
  return [title, percentiles(result), problems(result), verdicts(result)].filter(Boolean).join('\n\n');
}
