import { peak } from '../samples.js';
import { correlation } from '../statistics.js';
import { dot, shapeOf } from './bands.js';
import type { Method, Rating } from './method.js';

/** A figure that the ratings cannot give is absent. */
export interface Findings {
  /** The weighting function: one value a band, the largest of size 1. Absent if all ratings are alike. */
  readonly weights?: number[];
  readonly repeats: number;
  /** The correlation between first and second ratings of the same probes. */
  readonly consistency?: number;
  /** The correlation between the listener's ratings and the paper's machine ratings (4.2). */
  readonly agreement?: number;
  readonly certainty?: number;
  readonly sure: boolean;
}

function correlationOf(pairs: readonly (readonly number[])[]): number | undefined {
  const [x, y] = [0, 1].map((side) => Float64Array.from(pairs, (pair) => pair[side]));
  return pairs.length >= 3 ? correlation(x, y) : undefined;
}

function repeatedPairs(ratings: readonly Rating[]): number[][] {
  const byProbe = new Map<string, number[]>();
  for (const { gainsDb, rating } of ratings)
    byProbe.set(gainsDb.join(), [...(byProbe.get(gainsDb.join()) ?? []), rating]);
  return [...byProbe.values()].filter(({ length }) => length > 1);
}

export function findingsOf(method: Method, ratings: readonly Rating[]): Findings {
  const pairs = repeatedPairs(ratings);
  if (ratings.every(({ rating }) => rating === ratings[0].rating))
    return { repeats: pairs.length, sure: false };
  const learner = method.learner();
  for (const rating of ratings) learner.add(rating);
  const weights = learner.weights();
  const [largest, shape] = [peak(weights) || 1, shapeOf(weights)];
  return {
    weights: Array.from(weights, (weight) => weight / largest),
    repeats: pairs.length,
    consistency: correlationOf(pairs),
    agreement: correlationOf(ratings.map(({ gainsDb, rating }) => [dot(shape, shapeOf(gainsDb)), rating])),
    certainty: learner.certainty?.(),
    sure: learner.isSure(),
  };
}
