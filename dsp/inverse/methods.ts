import type { RangeHz } from '../metrics/coloration.js';
import { smoothed } from './bins.js';

export const INVERSE_METHODS = ['robust', 'speq', 'regularized', 'sigma'] as const;
export type InverseMethod = (typeof INVERSE_METHODS)[number];

export const INVERSE_MODES = ['magnitude', 'phase', 'both'] as const;
export type InverseMode = (typeof INVERSE_MODES)[number];

interface Method {
  readonly bandHz: RangeHz;
  readonly maxBoostDb: number;
  /** The one |H| to invert, from each seating's. */
  combine(magnitudes: readonly Float64Array[], sampleRate: number): Float64Array;
  /** The filter's gain for |H|, which is given relative to the target and to its own mid-band level. */
  invert(magnitude: Float64Array, maxBoost: number, sampleRate: number): Float64Array;
}

export function rootMeanSquare(magnitudes: readonly Float64Array[]): Float64Array {
  return magnitudes[0].map((_, k) =>
    Math.sqrt(magnitudes.reduce((sum, h) => sum + h[k] ** 2, 0) / magnitudes.length),
  );
}

/** Masiero and Fels: mean + 2 standard deviations, so that few seatings rise above it and leave a peak. */
function upperLimit(magnitudes: readonly Float64Array[], sampleRate: number): Float64Array {
  const count = magnitudes.length;
  const power = magnitudes[0].map((_, k) => {
    const mean = magnitudes.reduce((sum, h) => sum + h[k], 0) / count;
    const variance = magnitudes.reduce((sum, h) => sum + (h[k] - mean) ** 2, 0) / Math.max(1, count - 1);
    return (mean + 2 * Math.sqrt(variance)) ** 2;
  });
  return smoothed(power, sampleRate, 1 / 12).map(Math.sqrt);
}

const reciprocal: Method['invert'] = (magnitude, maxBoost) => magnitude.map((h) => Math.min(maxBoost, 1 / h));

/** |H|/(|H|² + α) is at most 1/(2√α). */
const alphaFor = (maxBoost: number): number => 1 / (4 * maxBoost ** 2);

const LIMITS = { bandHz: [45, 17000], maxBoostDb: 20 } as const;

export const METHODS: Record<InverseMethod, Method> = {
  robust: { ...LIMITS, combine: upperLimit, invert: reciprocal },
  speq: { bandHz: [0, Infinity], maxBoostDb: Infinity, combine: rootMeanSquare, invert: reciprocal },
  regularized: {
    ...LIMITS,
    combine: rootMeanSquare,
    invert: (magnitude, maxBoost) => magnitude.map((h) => h / (h * h + alphaFor(maxBoost))),
  },
  sigma: {
    ...LIMITS,
    combine: rootMeanSquare,
    invert(magnitude, maxBoost, sampleRate) {
      const smooth = smoothed(magnitude, sampleRate, 1 / 2);
      return magnitude.map((h, k) => h / (h * h + alphaFor(maxBoost) + Math.max(0, smooth[k] - h) ** 2));
    },
  },
};
