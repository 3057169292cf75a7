import { Random } from '../random.js';
import { mean } from '../samples.js';
import { BANDS } from './bands.js';
import type { Method, Rating } from './method.js';
import { probeLibrary, shuffled, spreadProbes } from './probes.js';

const SET_SIZE = 25;

function slope(x: readonly number[], y: readonly number[]): number {
  const center = mean(x);
  const variance = mean(x.map((value) => (value - center) ** 2));
  return variance > 1e-12 ? mean(x.map((value, i) => (value - center) * y[i])) / variance : 0;
}

/** Sabin and Pardo: three sets of 25 probes, two of them alike (4.1), and a regression slope for each band (3.3). */
export const slopes: Method = {
  probes(seed) {
    const random = new Random(seed, 'probes');
    const probes = spreadProbes(probeLibrary(random), 2 * SET_SIZE, random);
    const repeated = probes.slice(0, SET_SIZE);
    return shuffled([repeated, shuffled(repeated, random), probes.slice(SET_SIZE)], random).flat();
  },
  learner() {
    const ratings: Rating[] = [];
    return {
      add: (rating) => void ratings.push(rating),
      weights: () =>
        new Float64Array(BANDS).map((_, k) =>
          slope(
            ratings.map(({ gainsDb }) => gainsDb[k]),
            ratings.map(({ rating }) => rating),
          ),
        ),
      isSure: () => false,
    };
  },
};
