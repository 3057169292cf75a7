import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { Color, Pen } from '../../page/pen.js';
import { motionText } from '../motion.js';
import type { ReportView } from '../view.js';
import { curvesOf, overFrequency } from './common.js';

/** None of these is a controller's colour. */
const COLORS: readonly Color[] = ['path-1', 'path-2', 'path-3', 'muted'];
const VARIANT_PENS: readonly Pen[] = [
  { color: 'ink', dash: 'dotted', widthPx: 2 },
  { color: 'muted', dash: 'dashed' },
  { color: 'path-3', dash: 'dashed' },
  { color: 'path-2', dash: 'dashDot' },
];

/** "to inner microphone, calibration" is a variant of the route "to inner microphone". */
const routeOf = (label: string): string => label.split(',')[0];

/** A route keeps its colour in every chart. Its variants lie close to it, so they are broken lines. */
function penFor(label: string, labels: readonly string[], routes: readonly string[]): Pen {
  const color = COLORS[routes.indexOf(routeOf(label)) % COLORS.length];
  const variant = labels.filter((other) => routeOf(other) === routeOf(label)).indexOf(label);
  return variant === 0 ? { color } : VARIANT_PENS[(variant - 1) % VARIANT_PENS.length];
}

export function pathCharts({ scenario, paths }: ReportView): ChartSpec[] {
  const moves = motionText(scenario) !== undefined;
  const routes = [...new Set(paths.map(({ label }) => routeOf(label)))];
  return [...new Set(paths.map(({ group }) => group))].map((title) => {
    const group = paths.filter((path) => path.group === title);
    const labels = group.map(({ label }) => label);
    const series = group.map(({ label, db }) => ({ label, pen: penFor(label, labels, routes), values: db }));
    return {
      title,
      caption:
        moves && title !== 'Driver' ? 'At the start of the run, before anything has moved.' : undefined,
      ...overFrequency(group[0].frequencyHz),
      y: { label: 'Magnitude', unit: 'dB', range: axisRange(curvesOf(series), { minSpan: 20, maxSpan: 70 }) },
      series,
    };
  });
}
