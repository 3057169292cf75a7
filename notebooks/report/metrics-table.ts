import { EAR_NAMES } from '../../dsp/stereo.js';
import { formatMetric, METRIC_NAMES, METRICS, type MetricInfo } from '../../sim/metric-info.js';
import { type Html, html } from '../page/html.js';
import { table } from '../page/table.js';
import { controllerName, glossary } from './parts.js';
import type { RunView } from './view.js';

const TARGET_DELAY: Omit<MetricInfo, 'digits'> = {
  label: 'Target delay',
  unit: 'samples',
  meaning: 'How late the desired signal is: the loop latency plus a modeling delay.',
};

function runHeading({ id, type, status, pen, hearsThrough }: RunView): Html {
  const kind = [type !== id && type, hearsThrough && type !== 'hear-through' && 'with hear-through'].filter(
    Boolean,
  );
  return html`${controllerName(id, pen)} ${status !== 'ok' && html`<span class="badge bad">${status}</span>`}
  ${kind.length > 0 && html`<small>${kind.join(' ')}</small>`}`;
}

/** A row for each ear of each run, a column for each metric that some run has, and what they mean. */
export function metricsTable(runs: readonly RunView[]): Html {
  const names = METRIC_NAMES.filter((name) =>
    runs.some((run) => EAR_NAMES.some((ear) => run[ear][name] !== undefined)),
  );
  const delayed = runs.some(({ targetDelaySamples }) => targetDelaySamples !== undefined);
  const shown = [...names.map((name) => METRICS[name]), ...(delayed ? [TARGET_DELAY] : [])];

  const columns = [
    { heading: 'Controller' },
    { heading: 'Ear' },
    ...shown.map(({ label, unit }) => ({ heading: label, unit, numeric: true })),
  ];
  const groups = runs.map((run) => ({
    heading: runHeading(run),
    rows: EAR_NAMES.map((ear) => [
      ear,
      ...names.map((name) => formatMetric(name, run[ear][name])),
      ...(delayed ? [run.targetDelaySamples ?? '–'] : []),
    ]),
  }));
  return html`${table('Metrics', columns, groups)}
  ${glossary('What the metrics mean. A dash marks one that has no meaning for the run.', shown)}`;
}
