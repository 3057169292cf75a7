import { EAR_NAMES } from '../../dsp/stereo.js';
import { formatMetric, METRICS, type MetricName } from '../../sim/metric-info.js';
import { countText } from '../../sim/study/summary/wording.js';
import { fold } from '../page/fold.js';
import { type Content, type Html, html } from '../page/html.js';
import { table } from '../page/table.js';
import { controllerName, glossary } from '../report/parts.js';
import type { StudyView } from './view.js';

const FIGURES = [
  ['median', 'Median'],
  ['min', 'Min'],
  ['p5', '5 %'],
  ['p25', '25 %'],
  ['p75', '75 %'],
  ['p95', '95 %'],
  ['max', 'Max'],
] as const;

export function metricHeading(name: MetricName): Html {
  return html`${METRICS[name].label} <small>${METRICS[name].unit}</small>`;
}

/** What a fold of further metrics holds. */
export function moreMetrics(names: readonly MetricName[]): Html {
  return html`More metrics <span class="note">${names.map((name) => METRICS[name].label).join(' · ')}</span>`;
}

function percentileTable({ result: { controllers, trials }, penOf }: StudyView, names: MetricName[]): Html {
  // One trial has no spread.
  const figures = trials > 1 ? FIGURES : ([['median', 'Value']] as const);
  const columns = [
    { heading: 'Metric' },
    { heading: 'Controller' },
    { heading: 'Ear' },
    ...figures.map(([, heading]) => ({ heading, numeric: true })),
    { heading: 'Trials', numeric: true },
  ];
  const groups = names.map((name) => ({
    heading: metricHeading(name),
    rows: controllers
      .filter(({ left, right }) => left[name] ?? right[name])
      .flatMap((controller) =>
        EAR_NAMES.map((ear) => {
          const spread = controller[ear][name];
          const [median, ...rest] = figures.map(([figure]) => formatMetric(name, spread?.[figure]));
          const who = ear === 'left' && controllerName(controller.id, penOf(controller.id));
          return [who, ear, html`<b>${median}</b>`, ...rest, countText(spread?.count ?? 0)];
        }),
      ),
  }));
  return table('Percentiles', columns, groups);
}

export function percentileSection(view: StudyView): Content[] {
  const { featured, metrics } = view;
  if (metrics.length === 0) return [];
  const rest = metrics.slice(featured.length);
  return [
    percentileTable(view, featured),
    rest.length > 0 && fold(moreMetrics(rest), percentileTable(view, rest)),
    glossary(
      'What the metrics mean. Each row counts only the trials that finished and have the figure.',
      metrics.map((name) => METRICS[name]),
    ),
  ];
}
