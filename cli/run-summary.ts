import { EAR_NAMES } from '../dsp/stereo.js';
import { limitsText } from '../sim/expectations.js';
import { formatMetric, METRIC_NAMES, METRICS } from '../sim/metric-info.js';
import type { Expectation, Result } from '../sim/result.js';
import { table } from './table.js';

function expectationLine(expectation: Expectation): string {
  const { key, value, passed } = expectation;
  return `${passed ? 'pass' : 'FAIL'}  ${key} ${value === undefined ? 'has no value' : `is ${value}`}; expected ${limitsText(expectation)}`;
}

/** The terminal's view of a result: a row for each controller and ear, then the verdict on each `expect`. */
export function runSummary({ scenario, runs, expectations }: Result): string {
  const shown = METRIC_NAMES.filter(
    (name) => !METRICS[name].detail && runs.some((run) => name in run.left || name in run.right),
  );
  const rows = runs.flatMap((run) =>
    // What was measured of a controller that broke off says nothing about it.
    run.status === 'invalid'
      ? [[run.id, run.status, '', ...shown.map(() => '')]]
      : EAR_NAMES.map((ear) => [
          ear === 'left' ? run.id : '',
          ear === 'left' ? run.status : '',
          ear,
          ...shown.map((name) =>
            `${formatMetric(name, run[ear][name])} ${name in run[ear] ? METRICS[name].unit : ''}`.trim(),
          ),
        ]),
  );
  const header = ['Controller', 'Status', 'Ear', ...shown.map((name) => METRICS[name].label)];
  const failures = runs.flatMap(({ id, failure }) => (failure ? [`${id}: ${failure.cause}`] : []));
  return [
    scenario.name,
    table([header, ...rows], 3),
    failures.join('\n'),
    expectations.map(expectationLine).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
