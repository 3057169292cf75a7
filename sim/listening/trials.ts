import * as z from 'zod';
import { Random } from '../../dsp/random.js';

/** All that the order of trials and the analysis need to know of a test. */
export interface Design {
  readonly name: string;
  readonly sets: readonly {
    readonly name: string;
    readonly pairs: readonly { readonly name: string; readonly anchor: boolean }[];
  }[];
}

/** `set` and `pair` are indices into the design. */
export interface Trial {
  readonly set: number;
  readonly pair: number;
  readonly realIs: Side;
}

export const sideSchema = z.enum(['A', 'B']);
export type Side = z.output<typeof sideSchema>;

const score = z.int().min(0).max(10);

/** The paper's three questions: which sound is real, how alike they are, and how close in space. */
export const answerSchema = z.object({
  choice: z.enum(['A', 'B', 'both']),
  similarity: score,
  position: score,
});
export type Answer = z.output<typeof answerSchema>;

export const ratingSchema = answerSchema.extend({
  listener: z.string(),
  trial: z.int().min(1),
  set: z.int().min(0),
  pair: z.int().min(0),
  realIs: sideSchema,
  at: z.string(),
});
export type Rating = z.output<typeof ratingSchema>;

/** All that a listener's page is told. `trial` counts from 1, and exceeds `trials` when all are rated. */
export interface Progress {
  readonly listener: string;
  readonly trial: number;
  readonly trials: number;
  readonly part: number;
  readonly parts: number;
}

/** The sets in their order, each shuffled, with a coin toss for which sound of a pair is A. */
export function trialsFor({ sets }: Design, secret: string, listener: string): Trial[] {
  const random = new Random(0, `${secret}/${listener}`);
  return sets.flatMap(({ pairs }, set) =>
    pairs
      .map((_, pair) => ({ pair, rank: random.uniform() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ pair }) => ({ set, pair, realIs: random.pick(sideSchema.options) })),
  );
}
