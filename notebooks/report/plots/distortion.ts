import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { ReportView } from '../view.js';
import { curvesOf, overTime, seriesOfRuns } from './common.js';

export function distortionCharts(view: ReportView): ChartSpec[] {
  const found = seriesOfRuns(view.runs, ({ spectralDistortion }) => spectralDistortion);
  if (!found) return [];
  const { series, first } = found;
  // A filter that starts from silence starts tens of dB off; the few dB that remain are what matters.
  const lastQuarter = curvesOf(series).map((db) => db.slice(Math.floor(0.75 * db.length)));
  const [, ceiling] = axisRange(lastQuarter, { include: 0, minSpan: 0, limits: [0, 60] });
  const range = axisRange(curvesOf(series), { include: 0, minSpan: 3, limits: [0, Math.max(15, ceiling)] });
  return [
    {
      title: 'Spectral distortion over time',
      caption:
        'RMS level difference between the desired and reproduced spectra, 100 Hz to 16 kHz. Lower is better.',
      ...overTime(view, first.timeS),
      y: { label: 'Spectral distortion', unit: 'dB', range },
      series,
    },
  ];
}
