import { type Interval, quantile } from '../../../dsp/statistics.js';
import { perEar } from '../../../dsp/stereo.js';
import { METRICS } from '../../metric-info.js';
import { present } from './column.js';
import type { MetricColumns } from './controller-trials.js';
import type { Histogram } from './study-charts.js';

const MAX_BINS = 60;

/** All values, but for a few so far out that they would squeeze the rest into one bin. */
function bulkRange(sorted: readonly Float64Array[]): Interval {
  const least = (share: number): number => Math.min(...sorted.map((values) => quantile(values, share)));
  const most = (share: number): number => Math.max(...sorted.map((values) => quantile(values, share)));
  const [low, high] = [least(0.01), most(0.99)];
  const held = sorted.flatMap((values) => {
    const near = values.filter((value) => value >= 2 * low - high && value <= 2 * high - low);
    return near.length > 0 ? [near[0], near.at(-1)!] : [];
  });
  return [Math.min(low, ...held), Math.max(high, ...held)];
}

function freedmanDiaconisWidth(sorted: Float64Array): number {
  return (2 * (quantile(sorted, 0.75) - quantile(sorted, 0.25))) / Math.cbrt(sorted.length);
}

/** The least of 1, 2 or 5 times a power of ten that is at least `width`. */
function roundWidth(width: number): number {
  const power = 10 ** Math.floor(Math.log10(width));
  return power * ([1, 2, 5].find((factor) => factor * power >= width) ?? 10);
}

/** One metric in bins that all its controllers and both ears share. */
export function histogramOf(controllers: readonly MetricColumns[]): Histogram {
  const { metric } = controllers[0];
  const sorted = controllers.map(({ ears }) => perEar((ear) => present(ears[ear]).sort()));
  const filled = sorted.flat().filter(({ length }) => length > 0);
  const range = bulkRange(filled);
  // The narrowest distribution sets the width, or beside a broad one it would be a single bar.
  const wanted = Math.min(...filled.map(freedmanDiaconisWidth)) / 2;
  const binWidth = roundWidth(
    Math.max(wanted, (range[1] - range[0]) / MAX_BINS, 10 ** -METRICS[metric].digits),
  );
  // In floating point, 0.3 / 0.1 falls just short of 3.
  const binOf = (value: number): number => Math.floor(value / binWidth + 1e-9);
  const first = binOf(range[0]);
  const centers = Array.from({ length: binOf(range[1]) - first + 1 }, (_, i) => (first + i + 0.5) * binWidth);

  let outliers = 0;
  const count = (values: Float64Array): number[] => {
    const counts = centers.map(() => 0);
    for (const value of values) {
      const bin = binOf(value) - first;
      if (bin >= 0 && bin < counts.length) counts[bin]++;
      else outliers++;
    }
    return counts;
  };
  const series = controllers.map(({ id }, i) => ({ id, counts: perEar((ear) => count(sorted[i][ear])) }));
  return { metric, range, binWidth, centers, series, outliers };
}
