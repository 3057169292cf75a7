import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { ReportView } from '../view.js';
import { curvesOf, overFrequency, realSoundPens, seriesOfRuns } from './common.js';

export function insertionGainCharts({ runs }: ReportView): ChartSpec[] {
  const found = seriesOfRuns(realSoundPens(runs), ({ insertionGain }) => insertionGain);
  if (!found) return [];
  const { series, first } = found;
  const range = axisRange(curvesOf(series), { include: 0, minSpan: 20, maxSpan: 70 });
  return [
    {
      title: 'Insertion gain',
      caption:
        'Real sources with the headset on, relative to the open ear, in third octaves. 0 dB is transparent.',
      ...overFrequency(first.frequencyHz),
      y: { label: 'Insertion gain', unit: 'dB', range },
      series,
    },
  ];
}
