import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import type { Color, Pen } from '../../page/pen.js';
import type { ReportView } from '../view.js';
import { curvesOf, overFrequency } from './common.js';

/** None of these is a controller's colour. */
const COLORS: readonly Color[] = ['path-1', 'path-2', 'path-3', 'muted'];
const VARIANT_DASHES = ['dotted', 'dashed', 'dashDot'] as const;

/** "to inner microphone, calibration" is a variant of the route "to inner microphone". */
const routeOf = (label: string): string => label.split(',')[0];

/** A route keeps its colour in every chart. Its variants are broken and heavier, to show on top of it. */
function penFor(label: string, labels: readonly string[], routes: readonly string[]): Pen {
  const color = COLORS[routes.indexOf(routeOf(label)) % COLORS.length];
  const variant = labels.filter((other) => routeOf(other) === routeOf(label)).indexOf(label);
  if (variant === 0) return { color };
  return { color, dash: VARIANT_DASHES[(variant - 1) % VARIANT_DASHES.length], widthPx: 2.6 };
}

export function pathCharts({ paths }: ReportView): ChartSpec[] {
  const routes = [...new Set(paths.map(({ label }) => routeOf(label)))];
  return [...new Set(paths.map(({ group }) => group))].map((title) => {
    const group = paths.filter((path) => path.group === title);
    const labels = group.map(({ label }) => label);
    const series = group.map(({ label, db }) => ({ label, pen: penFor(label, labels, routes), values: db }));
    return {
      title,
      ...overFrequency(group[0].frequencyHz),
      y: { label: 'Magnitude', unit: 'dB', range: axisRange(curvesOf(series), { minSpan: 20, maxSpan: 70 }) },
      series,
    };
  });
}
