import { paddedRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { ReportView } from '../view.js';
import { curvesOf, overFrequency, realSoundPens } from './common.js';

export function groupDelayCharts({ runs }: ReportView): ChartSpec[] {
  const shown = realSoundPens(runs).flatMap(({ id, pen, curves: { groupDelay } }) =>
    groupDelay ? { label: id, pen, values: groupDelay.ms, frequencyHz: groupDelay.frequencyHz } : [],
  );
  if (shown.length === 0) return [];
  const series = shown.map(({ label, pen, values }) => ({ label, pen, values }));
  const delaysMs = curvesOf(series).flatMap((ear) => ear.filter((ms) => ms !== null));
  const range = paddedRange([Math.min(0, ...delaysMs), Math.max(0.2, ...delaysMs)], 0);
  return [
    {
      title: 'Added delay',
      caption:
        'Group delay with the hear-through, less that of the open ear, in third octaves. It holds for the ' +
        'first real source that has a direction, at the start of the run.',
      ...overFrequency(shown[0].frequencyHz),
      y: { label: 'Added delay', unit: 'ms', range, digits: 3 },
      series,
    },
  ];
}
