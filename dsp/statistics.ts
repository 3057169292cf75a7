import jStat from 'jstat';

export type Interval = [low: number, high: number];

/** The 97.5th percentile of the standard normal distribution. */
const Z_95 = 1.959963984540054;

const meanOf = (values: Float64Array): number => values.reduce((a, b) => a + b, 0) / values.length;

function squaredDeviations(values: Float64Array): number {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
}

/** The value below which `share` of the sorted values lie, interpolated as NumPy and R do by default. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const at = share * (sorted.length - 1);
  const below = sorted[Math.floor(at)];
  return below + (at % 1) * (sorted[Math.ceil(at)] - below);
}

/** Wilson's 95 % score interval for a proportion. Unlike p ± 2σ, it keeps a width when all trials agree. */
export function wilsonInterval(successes: number, trials: number): Interval {
  if (trials === 0) return [0, 1];
  const z2 = Z_95 ** 2;
  const center = (successes + z2 / 2) / (trials + z2);
  const half = (Z_95 * Math.sqrt((successes * (trials - successes)) / trials + z2 / 4)) / (trials + z2);
  return [successes === 0 ? 0 : center - half, successes === trials ? 1 : center + half];
}

/** The mean of independent samples, with Student's interval if there are at least two. */
export function meanWithInterval(
  values: Float64Array,
  confidence = 0.95,
): { mean: number; interval?: Interval } {
  const n = values.length;
  const mean = meanOf(values);
  if (n < 2) return { mean };
  const half =
    jStat.studentt.inv((1 + confidence) / 2, n - 1) * Math.sqrt(squaredDeviations(values) / (n - 1) / n);
  return { mean, interval: [mean - half, mean + half] };
}

export interface Anova {
  readonly f: number;
  readonly degreesOfFreedom: readonly [between: number, within: number];
  /** The chance of so large an F if all groups had one mean. */
  readonly p: number;
}

/** One-way analysis of variance. Undefined with fewer than two groups, or if nothing varies within them. */
export function oneWayAnova(samples: readonly Float64Array[]): Anova | undefined {
  const groups = samples.filter(({ length }) => length > 0);
  if (groups.length < 2 || groups.every((group) => group.every((value) => value === group[0])))
    return undefined;
  const all = Float64Array.from(groups.flatMap((group) => [...group]));
  const mean = meanOf(all);
  const between = groups.reduce((sum, group) => sum + group.length * (meanOf(group) - mean) ** 2, 0);
  const within = groups.reduce((sum, group) => sum + squaredDeviations(group), 0);
  const [d1, d2] = [groups.length - 1, all.length - groups.length];
  // The upper tail itself, since 1 − cdf rounds a small p to 0.
  const p = jStat.ibeta(within / (within + between), d2 / 2, d1 / 2);
  return { f: between / d1 / (within / d2), degreesOfFreedom: [d1, d2], p };
}

/** From 1. Equal values share the mean of their ranks. */
export function ranks(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const countBelow = (value: number, orEqual: boolean): number => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < value || (orEqual && sorted[middle] === value)) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return values.map((value) => (countBelow(value, false) + 1 + countBelow(value, true)) / 2);
}

/** Pearson's r, which on ranks is Spearman's ρ. Undefined if either side is constant. */
export function correlation(x: Float64Array, y: Float64Array): number | undefined {
  const [meanX, meanY] = [meanOf(x), meanOf(y)];
  const scale = Math.sqrt(squaredDeviations(x) * squaredDeviations(y));
  return scale > 0
    ? x.reduce((sum, value, i) => sum + (value - meanX) * (y[i] - meanY), 0) / scale
    : undefined;
}

/**
 * The share of the values' variance that their groups explain, less what chance would: Kelley's ε², which is
 * 1 − (variance within groups) / (total variance), and at least 0. Undefined if no group has two members, or
 * nothing varies.
 */
export function explainedShare(groups: Float64Array, values: Float64Array): number | undefined {
  const totals = new Map<number, { count: number; sum: number }>();
  groups.forEach((group, i) => {
    const total = totals.get(group) ?? { count: 0, sum: 0 };
    total.count++;
    total.sum += values[i];
    totals.set(group, total);
  });
  const n = values.length;
  const total = squaredDeviations(values);
  if (n <= totals.size || total === 0) return undefined;
  const mean = meanOf(values);
  let within = total;
  for (const { count, sum } of totals.values()) within -= count * (sum / count - mean) ** 2;
  return Math.max(0, 1 - within / (n - totals.size) / (total / (n - 1)));
}
