import { EAR_NAMES } from '../../dsp/stereo.js';
import { METRICS } from '../../sim/metric-info.js';
import type { Effect } from '../../sim/study/summary/study-charts.js';
import { countText } from '../../sim/study/summary/wording.js';
import { paddedRange } from '../page/axis-range.js';
import type { ChartSpec, Range, Series } from '../page/chart-spec.js';
import { EAR_PANELS } from '../report/plots/common.js';
import { bandsOf, MAX_OVERLAID } from './bands.js';
import type { StudyView } from './view.js';

const MARKS = { scatter: 'points', grid: 'line', choice: 'boxes' } as const;
/** Correlations of more controllers than this are left to result.json. */
const MAX_CAPTIONED = 4;

function xAxis({ key, x: values, labels }: Effect): ChartSpec['x'] {
  // A key carries its unit in its name.
  const axis = { label: key.split('.').at(-1)!, unit: '', values };
  if (labels) return { ...axis, categories: labels, range: [0.5, values.length + 0.5] };
  const [low, high] = [values[0], values.at(-1)!];
  const median = values[(values.length - 1) >> 1];
  const byRatios = low > 0 && high >= 8 * low && median < (Math.sqrt(low * high) + (low + high) / 2) / 2;
  if (!byRatios || values.length < 3) return { ...axis, range: paddedRange([low, high], 0) };
  const [from, to] = paddedRange([Math.log(low), Math.log(high)], 0).map(Math.exp);
  return { ...axis, log: true, range: [from, to] };
}

/** Holds what is drawn, but for the outliers that the histogram leaves out too. */
function yRange(series: readonly Series[], [floor, ceiling]: Range, minSpan: number): Range {
  const drawn = series
    .flatMap(({ values, bands = [] }) => [values, ...bands.flatMap(({ low, high }) => [low, high])])
    .flat(2)
    .filter((value): value is number => value !== null && value >= floor && value <= ceiling)
    .sort((a, b) => a - b);
  return paddedRange([drawn[0] ?? floor, drawn.at(-1) ?? ceiling], minSpan);
}

function correlations({ result }: StudyView, { key, metric, series }: Effect): string | false {
  const own = result.influences.filter((one) => one.key === key && one.metric === metric);
  const texts = series.slice(0, MAX_CAPTIONED).flatMap(({ id }) => {
    const ears = EAR_NAMES.map((ear) => own.find((one) => one.id === id && one.ear === ear)?.correlation);
    if (ears.every((rho) => rho === undefined)) return [];
    const text = (rho?: number): string =>
      rho === undefined ? '–' : (Math.round(100 * rho) / 100).toFixed(2);
    return `${id} ${ears.map(text).join(' and ').replaceAll('-', '−')}`;
  });
  return texts.length > 0 && `Rank correlation, left and right: ${texts.join('; ')}.`;
}

function caption(view: StudyView, effect: Effect): string {
  const { kind, x, places, series } = effect;
  const single = 'p5' in series[0] ? 'Medians of the trials at each value.' : 'One trial at each value.';
  const what = kind === 'scatter' ? 'trials' : 'values';
  return [
    kind === 'scatter' ? 'A dot for each trial.' : single,
    x.length < places &&
      `Thinned to ${countText(x.length)} of ${countText(places)} ${what}; the statistics use all.`,
    kind === 'scatter' && correlations(view, effect),
  ]
    .filter(Boolean)
    .join(' ');
}

/** One metric against one key: dots for drawn numbers, lines for a grid, and boxes for a choice. */
export function effectChart(view: StudyView, effect: Effect): ChartSpec {
  const { key, metric, kind } = effect;
  const { label, unit, digits } = METRICS[metric];
  const banded = kind === 'choice' || effect.series.length <= MAX_OVERLAID;
  const series = effect.series.map((curves): Series => ({
    label: curves.id,
    pen: view.penOf(curves.id),
    mark: MARKS[kind],
    values: curves.median,
    ...(banded && 'p5' in curves && { bands: bandsOf(curves) }),
  }));
  const bulk = view.charts.histograms.find((histogram) => histogram.metric === metric)!.range;
  return {
    title: `${label} against ${key}`,
    caption: caption(view, effect),
    panels: EAR_PANELS,
    x: xAxis(effect),
    y: { label, unit, digits: digits + 1, range: yRange(series, bulk, 10 ** (1 - digits)) },
    series,
  };
}
