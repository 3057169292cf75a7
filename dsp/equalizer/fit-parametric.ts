import { bandCentersHz, type LevelTable } from '../bands.js';
import { energy } from '../samples.js';
import { worthwhile } from './correction.js';
import { FitProblem, MAX_GAIN_DB, SHELF_Q, type Trial } from './fit-problem.js';
import { preampDbFor, writtenBands } from './headroom.js';
import type { Band, ParametricEqualizer } from './parametric.js';

export interface FitOptions {
  readonly sampleRate: number;
  /** The most to use; by default 10. */
  readonly bands?: number;
  /** Of all bands together; by default 6. */
  readonly maxBoostDb?: number;
}

/** A band to start from, and its weighted level per dB of gain. */
interface Candidate {
  readonly band: Band;
  readonly shape: Float64Array;
  readonly energy: number;
}

const CANDIDATE_GAIN_DB = 4;
const EXCHANGES = 4;

/** A band must lower the squared error by this much, in dB² summed over the points, to be worth its place. */
const WORTH_A_BAND = 0.1;

/**
 * Peaks and shelves that follow `correction`, the wanted level in dB, apart from its overall level and narrow boosts.
 * The result is rounded as files hold it, and has the preamp that prevents clipping.
 *
 * Bands are added one by one where they remove most error, and all are refined after each. An early choice can
 * become a poor one, so the weakest bands are then tried elsewhere.
 */
export function fitParametric(
  correction: LevelTable,
  { sampleRate, bands: count = 10, maxBoostDb = 6 }: FitOptions,
): ParametricEqualizer {
  const problem = new FitProblem(worthwhile(correction, sampleRate, maxBoostDb), sampleRate, maxBoostDb);
  const candidates = candidatesFor(problem);
  const grown = (trial: Trial): Trial =>
    problem.refine([...trial.bands, bestAddition(problem, candidates, trial)], trial.offsetDb, 8);

  let best = problem.refine([], 0, 4);
  while (best.bands.length < count) {
    const next = grown(best);
    if (best.cost - next.cost < WORTH_A_BAND) break;
    best = next;
  }
  for (let rank = 0; rank < Math.min(EXCHANGES, best.bands.length); rank++) {
    const byStrength = best.bands.toSorted((a, b) => energy(problem.shapeOf(a)) - energy(problem.shapeOf(b)));
    const next = grown(problem.refine(byStrength.toSpliced(rank, 1), best.offsetDb, 3));
    if (next.cost < best.cost) best = next;
  }
  const bands = writtenBands(problem.refine(best.bands, best.offsetDb, 20).bands, sampleRate, maxBoostDb);
  return { preampDb: preampDbFor(bands, sampleRate), bands };
}

function candidatesFor(problem: FitProblem): Candidate[] {
  const { lowHz, highHz, weights } = problem;
  const spread = (type: Band['type'], q: number, perOctave: number): Candidate[] =>
    bandCentersHz(perOctave, lowHz, highHz).map((hz) => {
      const frequencyHz = Math.min(highHz, Math.max(lowHz, hz));
      const band = { type, frequencyHz, gainDb: CANDIDATE_GAIN_DB, q };
      const shape = problem.shapeOf(band).map((db, k) => (weights[k] * db) / CANDIDATE_GAIN_DB);
      return { band, shape, energy: energy(shape) };
    });
  return [
    ...spread('low-shelf', SHELF_Q, 2),
    ...spread('high-shelf', SHELF_Q, 2),
    ...spread('peak', 0.7, 2),
    ...spread('peak', 1.7, 4),
    ...spread('peak', 4, 8),
  ];
}

/** Matching pursuit: the candidate whose shape explains most of what is missing, at its least-squares gain. */
function bestAddition(problem: FitProblem, candidates: readonly Candidate[], trial: Trial): Band {
  const missing = problem.missingDb(trial).map((db, k) => problem.weights[k] * db);
  let best = { band: candidates[0].band, removed: -1 };
  for (const { band, shape, energy } of candidates) {
    let overlap = 0;
    for (let k = 0; k < shape.length; k++) overlap += shape[k] * missing[k];
    const gainDb = Math.min(MAX_GAIN_DB, Math.max(-MAX_GAIN_DB, overlap / energy));
    const removed = gainDb * (2 * overlap - gainDb * energy);
    if (removed > best.removed) best = { band: { ...band, gainDb }, removed };
  }
  return best.band;
}
