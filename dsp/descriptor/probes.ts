// Sabin and Pardo, section 3.1.
import type { Random } from '../random.js';
import { peak } from '../samples.js';
import { BANDS, type BandValues, MAX_GAIN_DB } from './bands.js';

const LIBRARY_SIZE = 1000;

/** The sum of 2 to 8 Gaussians, each 5 to 20 bands wide at half height, in dB. Scaled down if it exceeds 20. */
function randomProbe(random: Random): BandValues {
  const gainsDb = new Float64Array(BANDS);
  for (let left = Math.floor(random.between(2, 9)); left > 0; left--) {
    const heightDb = random.between(-MAX_GAIN_DB, MAX_GAIN_DB);
    const center = random.between(0, BANDS - 1);
    const width = random.between(5, 20);
    for (let k = 0; k < BANDS; k++) gainsDb[k] += heightDb * 0.5 ** (((2 * (k - center)) / width) ** 2);
  }
  const scale = Math.min(1, MAX_GAIN_DB / peak(gainsDb));
  return gainsDb.map((db) => Math.round(100 * scale * db) / 100 + 0);
}

export function probeLibrary(random: Random, size = LIBRARY_SIZE): BandValues[] {
  return Array.from({ length: size }, () => randomProbe(random));
}

/** Removes and returns the item with the highest score. */
export function takeBest<T>(items: T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items.splice(scores.indexOf(Math.max(...scores)), 1)[0];
}

const deviation = (sum: number, squares: number, count: number): number =>
  Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2));

/** A quantile of `sorted` as if `extra` were among them, without sorting again for every candidate. */
function quantileWith(sorted: Float64Array, extra: number, share: number): number {
  const at = share * sorted.length;
  const rank = Math.floor(at);
  const below = Math.max(rank > 0 ? sorted[rank - 1] : -Infinity, Math.min(extra, sorted[rank]));
  const above = Math.max(sorted[rank], rank + 1 < sorted.length ? Math.min(extra, sorted[rank + 1]) : extra);
  return below + (at - rank) * (above - below);
}

/**
 * The paper's rule: after a random first, each probe maximizes the bands' mean standard deviation and minimizes
 * the standard deviation of their interquartile ranges. Both are in dB, so the score is their difference.
 */
export function spreadProbes(library: readonly BandValues[], count: number, random: Random): BandValues[] {
  const chosen = [random.pick(library)];
  const left = library.filter((probe) => probe !== chosen[0]);
  while (chosen.length < count) {
    const bands = Array.from({ length: BANDS }, (_, k) => {
      const sorted = Float64Array.from(chosen, (probe) => probe[k]).sort();
      return { sorted, sum: sorted.reduce((a, b) => a + b), squares: sorted.reduce((a, b) => a + b * b, 0) };
    });
    const score = (probe: BandValues): number => {
      let [spread, ranges, squaredRanges] = [0, 0, 0];
      for (let k = 0; k < bands.length; k++) {
        const { sorted, sum, squares } = bands[k];
        spread += deviation(sum + probe[k], squares + probe[k] ** 2, sorted.length + 1);
        const range = quantileWith(sorted, probe[k], 0.75) - quantileWith(sorted, probe[k], 0.25);
        ranges += range;
        squaredRanges += range * range;
      }
      return spread / BANDS - deviation(ranges, squaredRanges, BANDS);
    };
    chosen.push(takeBest(left, score));
  }
  return chosen;
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return items
    .map((item) => ({ item, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
