// How a distribution is written. draw.ts samples it.
import * as z from 'zod';

const MAX_GRID_VALUES = 100_000;
const KINDS = ['normal', 'uniform', 'logUniform', 'log-uniform', 'choice', 'grid'] as const;

const pair = z.tuple([z.number(), z.number()]);
const range = z.union([z.strictObject({ min: z.number(), max: z.number() }), pair]);
const values = z.array(z.unknown()).min(1);
const steps = z.strictObject({
  from: z.number(),
  to: z.number().describe('Included, if a step lands on it.'),
  step: z.number(),
});

const written = z.strictObject({
  normal: z
    .union([z.strictObject({ mean: z.number(), sd: z.number().min(0) }), pair])
    .optional()
    .describe('Mean and standard deviation.'),
  uniform: range.optional().describe('Every value in the range is as likely.'),
  logUniform: range.optional().describe('Every octave of the range is as likely.'),
  'log-uniform': range.optional().describe('Another spelling of logUniform.'),
  choice: values.optional().describe('One of these values, at random.'),
  grid: z.union([values, steps]).optional().describe('Each value in turn. Several grids form their product.'),
  min: z.number().optional().describe('Truncates the distribution: nothing lower is drawn.'),
  max: z.number().optional().describe('Likewise, nothing higher.'),
});
export type Variation = z.output<typeof written>;

/** A variation in one spelling, with its limits applied. */
export type Distribution =
  | { kind: 'normal'; mean: number; sd: number; min: number; max: number }
  | { kind: 'uniform' | 'logUniform'; min: number; max: number }
  | { kind: 'choice' | 'grid'; values: readonly unknown[] };

function stepCount({ from, to, step }: z.output<typeof steps>): number {
  // 0.3 / 0.1 falls just short of 3.
  return Math.floor(Math.abs((to - from) / step) + 1e-9) + 1;
}

function stepValues(grid: z.output<typeof steps>): number[] {
  const step = Math.abs(grid.step) * Math.sign(grid.to - grid.from);
  const decimals = Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(Math.abs(grid.step)))));
  return Array.from(
    { length: stepCount(grid) },
    (_, k) => Number((grid.from + k * step).toFixed(decimals)) + 0,
  );
}

const endsOf = (ends: z.output<typeof range>): [number, number] =>
  Array.isArray(ends) ? ends : [ends.min, ends.max];

export function distributionOf(variation: Variation): Distribution {
  const { normal, uniform, choice, grid, min = -Infinity, max = Infinity } = variation;
  if (normal) {
    const [mean, sd] = Array.isArray(normal) ? normal : [normal.mean, normal.sd];
    return { kind: 'normal', mean, sd, min, max };
  }
  const listed = choice ?? (grid && (Array.isArray(grid) ? grid : stepValues(grid)));
  if (listed) {
    const within = listed.filter((value) => typeof value !== 'number' || (value >= min && value <= max));
    return { kind: choice ? 'choice' : 'grid', values: within };
  }
  const [low, high] = endsOf((uniform ?? variation.logUniform ?? variation['log-uniform'])!);
  return { kind: uniform ? 'uniform' : 'logUniform', min: Math.max(low, min), max: Math.min(high, max) };
}

function problemOf(variation: Variation): string | undefined {
  const kinds = KINDS.filter((kind) => variation[kind]);
  if (kinds.length === 0) return 'has no distribution. Add normal, uniform, logUniform, choice or grid';
  if (kinds.length > 1) return `has both ${kinds[0]} and ${kinds[1]}. Keep one`;

  const { grid, min = -Infinity, max = Infinity } = variation;
  const ends = variation.uniform ?? variation.logUniform ?? variation['log-uniform'];
  for (const [low, high] of [[min, max], ...(ends ? [endsOf(ends)] : [])]) {
    if (low > high) return `min ${low} is above max ${high}. Swap them`;
  }
  if (grid && !Array.isArray(grid)) {
    if (grid.step === 0) return "the grid's step is 0. Write the distance between two values";
    if (stepCount(grid) > MAX_GRID_VALUES)
      return `the grid has ${stepCount(grid)} values, expected at most ${MAX_GRID_VALUES}. Widen its step`;
  }

  const found = distributionOf(variation);
  if (found.kind === 'logUniform' && found.min <= 0)
    return `${kinds[0]} starts at ${found.min}, expected a number above 0. Raise its min, or use uniform`;
  if (found.kind === 'normal' && found.sd < 0) return `found an sd of ${found.sd}, expected at least 0`;
  const isEmpty =
    'values' in found
      ? found.values.length === 0
      : found.kind === 'normal'
        ? found.sd === 0 && (found.mean < min || found.mean > max)
        : found.min > found.max;
  return isEmpty ? `min and max leave nothing of the ${kinds[0]} to draw. Widen them` : undefined;
}

export const variationSchema = written.superRefine((variation, context) => {
  const message = problemOf(variation);
  if (message) context.addIssue({ code: 'custom', message });
});

export const varySchema = z.record(z.string(), variationSchema);
