import type { Range, Values } from './chart-spec.js';

export interface RangeRules {
  /** A value that is always in view, such as 0 dB. */
  include?: number;
  /** So that a nearly flat curve looks flat. */
  minSpan: number;
  /** So that one deep notch does not flatten the rest. The top is kept. */
  maxSpan?: number;
  /** Values beyond these do not widen the axis. */
  limits?: Range;
}

/** An axis with round ends that holds the curves. */
export function axisRange(curves: readonly Values[], rules: RangeRules): Range {
  const { include, minSpan, maxSpan = Infinity, limits: [floor, ceiling] = [-Infinity, Infinity] } = rules;
  let low = include ?? Infinity;
  let high = include ?? -Infinity;
  for (const curve of curves) {
    for (const value of curve) {
      if (value === null || !Number.isFinite(value)) continue;
      const limited = Math.min(ceiling, Math.max(floor, value));
      low = Math.min(low, limited);
      high = Math.max(high, limited);
    }
  }
  if (low > high) low = high = 0;

  const missing = Math.max(0, minSpan - (high - low));
  low = Math.max(floor, low - missing / 2, high - maxSpan);
  high = Math.max(high, low + minSpan);
  const step = high - low > 15 ? 5 : 1;
  return [Math.floor(low / step) * step, Math.ceil(high / step) * step];
}

/** An axis a little wider than the values, for figures of any size. */
export function paddedRange([low, high]: Range, minSpan: number): Range {
  const margin = Math.max(0.04 * (high - low), (minSpan - (high - low)) / 2);
  return [low - margin, high + margin];
}
