import { quantile } from '../../../dsp/statistics.js';
import { type Ear, perEar } from '../../../dsp/stereo.js';
import { present } from './column.js';
import { type PercentileCurves, PERCENTILES } from './study-charts.js';
import type { Distribution } from './study-result.js';

/** Undefined if no trial has a value. */
export function distributionOf(column: Float64Array): Distribution | undefined {
  const sorted = present(column).sort();
  if (sorted.length === 0) return undefined;
  const [min, p5, p25, median, p75, p95, max] = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1].map((share) =>
    quantile(sorted, share),
  );
  const mean = sorted.reduce((a, b) => a + b) / sorted.length;
  return { count: sorted.length, mean, min, p5, p25, median, p75, p95, max };
}

/** Percentiles of the values at each of a chart's places. */
export function percentileCurves<Place>(
  places: readonly Place[],
  valuesAt: (place: Place, ear: Ear) => Float64Array,
): PercentileCurves {
  const spreads = perEar((ear) => places.map((place) => distributionOf(valuesAt(place, ear))));
  return Object.fromEntries(
    PERCENTILES.map((name) => [name, perEar((ear) => spreads[ear].map((spread) => spread?.[name] ?? null))]),
  ) as unknown as PercentileCurves;
}
