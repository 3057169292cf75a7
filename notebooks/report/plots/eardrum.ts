import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { ReportView } from '../view.js';
import { overFrequency, seriesOfRuns } from './common.js';

/** Before and after for each equalizer, then what they all took the eardrum response to be. */
export function eardrumCharts({ runs }: ReportView): ChartSpec[] {
  const shown = runs.flatMap(({ id, pen, curves: { eardrum } }) => (eardrum ? { id, pen, ...eardrum } : []));
  if (shown.length === 0) return [];
  // One axis for all, so that the eye can compare one chart with the next.
  const curves = shown.flatMap(({ unequalized, estimate, equalized, target }) =>
    [unequalized, estimate, equalized, target].flatMap(({ db }) => db),
  );
  const truth = shown[0].unequalized;
  const frame = {
    ...overFrequency(truth.frequencyHz),
    y: { label: 'Level at the eardrum', unit: 'dB', range: axisRange(curves, { minSpan: 10, maxSpan: 60 }) },
  };
  const responses = shown.map(({ id, pen, unequalized, equalized, target }, i): ChartSpec => ({
    title: `Eardrum response and target: ${id}`,
    caption:
      i === 0 ? 'The true response at the end of the run, in third octaves, zeroed at 1 kHz.' : undefined,
    ...frame,
    series: [
      { label: 'Target', pen: { color: 'reference', widthPx: 4.5 }, values: target.db },
      { label: 'Unequalized', pen: { color: 'ink', dash: 'dotted', widthPx: 1.2 }, values: unequalized.db },
      { label: 'Equalized', pen, values: equalized.db },
    ],
  }));
  const estimates: ChartSpec = {
    title: 'Estimated and true eardrum response',
    caption: 'Without the equalizer. A controller hears only its microphone, and infers the eardrum from it.',
    ...frame,
    series: [
      { label: 'True', pen: { color: 'reference', widthPx: 4.5 }, values: truth.db },
      ...(seriesOfRuns(runs, ({ eardrum }) => eardrum?.estimate)?.series ?? []),
    ],
  };
  return [...responses, estimates];
}
