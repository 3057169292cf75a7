import { formatMetric, METRICS, type MetricName } from '../../sim/metric-info.js';
import type { PairedDifference } from '../../sim/study/summary/study-result.js';
import { countText, percent } from '../../sim/study/summary/wording.js';
import { fold } from '../page/fold.js';
import { type Content, type Html, html } from '../page/html.js';
import { table } from '../page/table.js';
import { metricHeading, moreMetrics } from './percentiles.js';
import type { StudyView } from './view.js';

const NOTE =
  'Controllers run on the same trials, so they are compared trial by trial. A trial counts once, with the ' +
  'mean of its two ears, and only if both controllers have the figure.';

const COLUMNS = [
  { heading: 'Metric' },
  { heading: 'Difference' },
  { heading: 'Mean', numeric: true },
  { heading: '95 % interval', numeric: true },
  { heading: 'Median', numeric: true },
  { heading: 'Trials', numeric: true },
  { heading: 'Reading' },
];

function reading({ metric, id, baseline, interval, higher, lower, count }: PairedDifference): Content {
  if (higher + lower === 0) return 'Identical';
  if (!interval) return 'Too few trials to say';
  if (interval[0] <= 0 && interval[1] >= 0) return 'No clear difference';
  const above = interval[0] > 0;
  const { better } = METRICS[metric];
  const winner = !better || above === (better === 'higher') ? id : baseline;
  const verb = better ? 'better' : above ? 'higher' : 'lower';
  return html`<b>${winner}</b> is ${verb} on average, and in
    ${percent((above ? higher : lower) / count)}&nbsp;% of trials`;
}

function row(difference: PairedDifference): Content[] {
  const { metric, id, baseline, mean, interval, median, count } = difference;
  const signed = (value: number): string => formatMetric(metric, value, 1).replace(/^(?=[\d.]*[1-9])/, '+');
  return [
    `${id} − ${baseline}`,
    html`<b>${signed(mean)}</b>`,
    interval?.map(signed).join(' to ') ?? '–',
    signed(median),
    countText(count),
    html`<div class="sentence">${reading(difference)}</div>`,
  ];
}

export function differenceSection({ result: { differences }, metrics, featured }: StudyView): Content[] {
  const of = (name: MetricName): PairedDifference[] => differences.filter(({ metric }) => metric === name);
  const tableOf = (names: MetricName[]): Html =>
    table(
      'Paired differences',
      COLUMNS,
      names.map((name) => ({ heading: metricHeading(name), rows: of(name).map(row) })),
    );
  const compared = metrics.filter((name) => of(name).length > 0);
  if (compared.length === 0) return [];
  const shown = Math.max(1, compared.filter((name) => featured.includes(name)).length);
  const rest = compared.slice(shown);
  return [
    html`<p class="note">${NOTE}</p>`,
    tableOf(compared.slice(0, shown)),
    rest.length > 0 && fold(moreMetrics(rest), tableOf(rest)),
  ];
}
