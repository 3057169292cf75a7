import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { ReportView } from '../view.js';
import { overFrequency } from './common.js';

export function spectrumCharts({ runs }: ReportView): ChartSpec[] {
  const shown = runs.flatMap(({ id, pen, curves: { spectra } }) => (spectra ? { id, pen, ...spectra } : []));
  // One axis for all, so that the eye can compare one controller's error with the next.
  const curves = shown.flatMap(({ desired, reproduced, error }) => [
    ...desired.db,
    ...reproduced.db,
    ...error.db,
  ]);
  const range = axisRange(curves, { minSpan: 30, maxSpan: 80 });
  return shown.map(({ id, pen, desired, reproduced, error }, i) => ({
    title: `Desired and reproduced: ${id}`,
    caption:
      i === 0
        ? 'At the inner microphone, in the last quarter of the run. The error is the spectrum of the ' +
          'difference between the two signals, so it also counts errors of phase.'
        : undefined,
    ...overFrequency(desired.frequencyHz),
    y: { label: 'Power density', unit: 'dBFS/Hz', range },
    series: [
      { label: 'Desired', pen: { color: 'reference', widthPx: 4.5 }, values: desired.db },
      { label: 'Reproduced', pen, values: reproduced.db },
      { label: 'Error', pen: { color: 'ink', dash: 'dotted', widthPx: 1.2 }, values: error.db },
    ],
  }));
}
