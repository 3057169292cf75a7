import { EAR_NAMES } from '../../dsp/stereo.js';
import { splitKey } from '../../sim/expectations.js';
import { METRICS } from '../../sim/metric-info.js';
import type { Histogram } from '../../sim/study/summary/study-charts.js';
import { countText } from '../../sim/study/summary/wording.js';
import { paddedRange } from '../page/axis-range.js';
import type { Marker } from '../page/chart-spec.js';
import { chart } from '../page/chart.js';
import { fold } from '../page/fold.js';
import type { Content, Html } from '../page/html.js';
import { EAR_PANELS } from '../report/plots/common.js';
import { moreMetrics } from './percentiles.js';
import type { StudyView } from './view.js';

/** The limits of `expect`, but for those so far away that the bars would shrink to make room. */
function limitMarkers({ result, penOf }: StudyView, { metric, range: [low, high] }: Histogram): Marker[] {
  return result.expectations.flatMap(({ key, min, max }) => {
    const line = splitKey(key);
    if (line.metric !== metric) return [];
    return [min, max].flatMap((x): Marker | [] => {
      if (x === undefined || x < 2 * low - high || x > 2 * high - low) return [];
      return {
        x,
        panel: EAR_NAMES.findIndex((ear) => ear === line.ear),
        label: `Limit for ${line.id}: ${x} ${METRICS[metric].unit}`,
        pen: { color: penOf(line.id).color, dash: 'dashed' },
      };
    });
  });
}

function histogramChart(view: StudyView, histogram: Histogram): Html {
  const { metric, centers, binWidth, outliers } = histogram;
  const { label, unit, better } = METRICS[metric];
  const series = histogram.series.map(({ id, counts }) => ({
    label: id,
    pen: view.penOf(id),
    mark: 'bars' as const,
    values: counts.map((ear) => ear.map((count) => (100 * count) / view.result.trials)),
  }));
  const markers = limitMarkers(view, histogram);
  const ends = [centers[0] - binWidth / 2, centers.at(-1)! + binWidth / 2, ...markers.map(({ x }) => x)];
  const notes = [
    better && `${better === 'higher' ? 'Higher' : 'Lower'} is better.`,
    outliers > 0 && `Far outliers are left out: ${countText(outliers)} in all.`,
  ];
  return chart({
    title: label,
    caption: notes.filter(Boolean).join(' '),
    panels: EAR_PANELS,
    x: {
      label,
      unit,
      values: centers,
      binWidth,
      range: paddedRange([Math.min(...ends), Math.max(...ends)], 9 * binWidth),
    },
    y: {
      label: 'Trials',
      unit: '%',
      range: [0, 1.08 * Math.max(...series.flatMap(({ values }) => values.flat()))],
    },
    series,
    markers,
  });
}

export function histogramSection(view: StudyView): Content[] {
  const { result, charts, metrics, featured } = view;
  if (result.trials < 2 || metrics.length === 0) return [];
  const figures = metrics.map((name) =>
    histogramChart(
      view,
      charts.histograms.find(({ metric }) => metric === name)!,
    ),
  );
  const rest = metrics.slice(featured.length);
  return [
    figures.slice(0, featured.length),
    rest.length > 0 && fold(moreMetrics(rest), figures.slice(featured.length)),
  ];
}
