import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { ReportView } from '../view.js';
import { curvesOf, overTime, seriesOfRuns } from './common.js';

export function learningCharts(view: ReportView): ChartSpec[] {
  const found = seriesOfRuns(view.runs, ({ learning }) => learning);
  if (!found) return [];
  const { series, first } = found;
  // A diverging run falls without end, and would squeeze the others into a line.
  const range = axisRange(curvesOf(series), { include: 0, minSpan: 10, limits: [-15, Infinity] });
  return [
    {
      title: 'Attenuation over time',
      caption:
        'How far the error lies below the desired signal. Higher is better. The smoothing is centered, so a sudden change shows a little early.',
      ...overTime(view, first.timeS),
      y: { label: 'Attenuation', unit: 'dB', range },
      series,
    },
  ];
}
