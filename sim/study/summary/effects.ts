import { perEar } from '../../../dsp/stereo.js';
import type { MetricColumns } from './controller-trials.js';
import { percentileCurves } from './distribution.js';
import type { KeyColumn } from './key-values.js';
import { type Effect, PERCENTILES } from './study-charts.js';

/** Numbers in all of a report's effect charts together: about 2.5 MB of text. */
const MAX_NUMBERS = 350_000;
/** More dots than this only hide one another. */
const MAX_PLACES = 1000;
const MIN_PLACES = 4;

/** Evenly spaced, with both ends. */
function thinned(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, i) => i);
  return Array.from({ length: most }, (_, i) => Math.round((i * (count - 1)) / (most - 1)));
}

/** The trials at each place that is shown, and the number of all places. */
function placesOf({ kind, x }: KeyColumn, numbersPerCurve: number): { shown: Uint32Array[]; places: number } {
  const order = Uint32Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
  const starts = Uint32Array.from(order.keys()).filter(
    (i) => kind === 'scatter' || i === 0 || x[order[i]] !== x[order[i - 1]],
  );
  const affordable = Math.floor(numbersPerCurve / (starts.length < x.length ? PERCENTILES.length : 1));
  const kept = thinned(starts.length, Math.max(MIN_PLACES, Math.min(MAX_PLACES, affordable)));
  return { shown: kept.map((i) => order.subarray(starts[i], starts[i + 1])), places: starts.length };
}

/** Each metric against each key. `metrics` holds, for each metric, the controllers that have it. */
export function effectsOf(keys: readonly KeyColumn[], metrics: readonly MetricColumns[][]): Effect[] {
  const curves = keys.length * (metrics.length + 2 * metrics.flat().length);
  return keys.flatMap((column) => {
    const { key, kind, labels } = column;
    const { shown, places } = placesOf(column, MAX_NUMBERS / curves);
    const drawn = shown.map(([row]) => column.x[row]);
    const axis = labels
      ? { x: drawn.map((_, i) => i + 1), labels: drawn.map((x) => labels[x - 1]) }
      : { x: drawn };
    const seriesOf = ({ id, ears }: MetricColumns): Effect['series'][number] =>
      places < column.x.length
        ? { id, ...percentileCurves(shown, (rows, ear) => Float64Array.from(rows, (row) => ears[ear][row])) }
        : {
            id,
            median: perEar((ear) =>
              shown.map(([row]) => (Number.isNaN(ears[ear][row]) ? null : ears[ear][row])),
            ),
          };
    return metrics.map((controllers) => ({
      key,
      metric: controllers[0].metric,
      kind,
      ...axis,
      places,
      series: controllers.map(seriesOf),
    }));
  });
}
