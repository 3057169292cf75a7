import { EAR_NAMES } from '../../dsp/stereo.js';
import {
  COLORATION_METRICS,
  formatMetric,
  METRIC_NAMES,
  METRICS,
  type MetricInfo,
  type MetricName,
} from '../../sim/metric-info.js';
import { type Html, html } from '../page/html.js';
import { table } from '../page/table.js';
import { controllerName, glossary } from './parts.js';
import type { RunView } from './view.js';

const TARGET_DELAY: Omit<MetricInfo, 'digits'> = {
  label: 'Target delay',
  unit: 'samples',
  meaning: 'How late the desired signal is: the loop latency plus a modeling delay.',
};

/** More columns of figures than this do not fit across the page. */
const MAX_METRICS = 9;
const REAL_SOUND: readonly MetricName[] = [
  'insertionLossLowDb',
  'insertionLossHighDb',
  'openEarRmsDb',
  'groupDelayMs',
];

const has = (run: RunView, name: MetricName): boolean =>
  EAR_NAMES.some((ear) => run[ear][name] !== undefined);

function runHeading({ id, type, status, pen, hearsThrough }: RunView): Html {
  const kind = [type !== id && type, hearsThrough && type !== 'hear-through' && 'with hear-through'].filter(
    Boolean,
  );
  return html`${controllerName(id, pen)} ${status !== 'ok' && html`<span class="badge bad">${status}</span>`}
  ${kind.length > 0 && html`<small>${kind.join(' ')}</small>`}`;
}

function figures(
  label: string,
  runs: readonly RunView[],
  names: readonly MetricName[],
  delayed: boolean,
): Html {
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
  return table(label, columns, groups);
}

/**
 * A row for each ear of each run, a column for each metric that some run has, and what they mean. Where that
 * is too wide, real sound has a table of its own. Coloration always has.
 */
export function metricsTable(runs: readonly RunView[]): Html {
  const present = METRIC_NAMES.filter((name) => runs.some((run) => has(run, name)));
  const names = present.filter((name) => !COLORATION_METRICS.some((other) => other === name));
  const colored = runs.filter((run) => has(run, 'erbDb'));
  const delayed = runs.some(({ targetDelaySamples }) => targetDelaySamples !== undefined);
  const apart = names.length > MAX_METRICS ? names.filter((name) => REAL_SOUND.includes(name)) : [];
  const rest = names.filter((name) => !apart.includes(name));
  const second = runs.filter((run) => apart.some((name) => has(run, name)));
  const first = runs.filter((run) => !second.includes(run) || rest.some((name) => has(run, name)));
  const terms = [...present.map((name) => METRICS[name]), ...(delayed ? [TARGET_DELAY] : [])];
  return html`${figures('Metrics', first, rest, delayed)}
  ${apart.length > 0 && figures('Metrics of real sound', second, apart, false)}
  ${colored.length > 0 && figures('Coloration', colored, COLORATION_METRICS, false)}
  ${glossary('What the metrics mean. A dash marks one that has no meaning for the run.', terms)}`;
}
