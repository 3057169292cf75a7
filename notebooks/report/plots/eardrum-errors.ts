import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { ReportView } from '../view.js';
import { curvesOf, overTime, seriesOfRuns } from './common.js';

const ERRORS = [
  ['targetError', 'Target error', 'the equalized eardrum response and the target'],
  ['estimateError', 'Estimate error', 'the estimated and the true eardrum response'],
] as const;

export function eardrumErrorCharts(view: ReportView): ChartSpec[] {
  return ERRORS.flatMap(([name, label, between]): ChartSpec | [] => {
    const found = seriesOfRuns(view.runs, (curves) => curves[name]);
    if (!found) return [];
    const { series, first } = found;
    return {
      title: `${label} over time`,
      caption: `RMS difference between ${between}, 100 Hz to 10 kHz. Lower is better.`,
      ...overTime(view, first.timeS),
      // These figures are taken at the end of the run, not over its last quarter.
      shade: undefined,
      y: {
        label,
        unit: 'dB',
        range: axisRange(curvesOf(series), { include: 0, minSpan: 2, limits: [0, 15] }),
      },
      series,
    };
  });
}
