// Simulated listeners. They are linear by construction, so their figures say nothing about people.
import { type BandValues, dot, shapeOf } from '../../dsp/descriptor/bands.js';
import { type MethodName, METHODS } from '../../dsp/descriptor/index.js';
import { probeLibrary } from '../../dsp/descriptor/probes.js';
import { Random } from '../../dsp/random.js';
import { mean } from '../../dsp/samples.js';
import { correlation, quantile } from '../../dsp/statistics.js';

/** The median of Sabin and Pardo's listeners. */
const TEST_RETEST = 0.69;
/** Of the ratings before the slider's ends cut them off. */
const RATING_SD = 0.5;
const CHECKPOINTS = [3, 6, 10, 15, 20, 25, 40];
/** Listeners take these in turn, so that no figure hangs on one lucky order of probes. */
const PROBE_ORDERS = 16;
const UNHEARD_PROBES = 200;

export interface MethodScore {
  /** Between predicted and noise-free ratings of probes that were never played: median and quartiles. */
  readonly byRatings: { ratings: number; median: number; quartiles: [number, number] }[];
  /** Where the method ends by itself. */
  readonly atStop: { medianRatings: number; median: number; tenthPercentile: number; sureShare: number };
}

export interface Simulation {
  readonly simulated: true;
  readonly listeners: number;
  /** The median that the listeners showed, on rating the unheard probes twice. */
  readonly testRetest: number;
  readonly methods: Record<MethodName, MethodScore>;
}

export const syntheticCurves = (count: number, seed: number): BandValues[] =>
  probeLibrary(new Random(seed, 'curves'), count);

const percentile = (values: readonly number[], share: number): number =>
  quantile(Float64Array.from(values).sort(), share);

/** Rates a probe by its correlation with a curve, plus noise that makes up 1 − r of the variance. */
class Listener {
  private readonly shape: BandValues;
  private readonly truth: Float64Array;
  private readonly scale: number;

  constructor(
    curve: BandValues,
    private readonly unheard: readonly BandValues[],
    private readonly random: Random,
  ) {
    this.shape = shapeOf(curve);
    this.truth = this.predictions(this.shape);
    const variance = dot(this.truth, this.truth) / unheard.length - mean([...this.truth]) ** 2;
    this.scale = Math.sqrt(TEST_RETEST / variance);
  }

  rate(gainsDb: BandValues): number {
    return this.noisy(dot(this.shape, shapeOf(gainsDb)));
  }

  score(weights: BandValues): number {
    return correlation(this.predictions(weights), this.truth) ?? 0;
  }

  testRetest(): number {
    const [first, second] = [0, 1].map(() => this.truth.map((match) => this.noisy(match)));
    return correlation(first, second) ?? 0;
  }

  private predictions(weights: BandValues): Float64Array {
    return new Float64Array(this.unheard.length).map((_, i) => dot(weights, this.unheard[i]));
  }

  private noisy(match: number): number {
    const rating = RATING_SD * (this.scale * match + Math.sqrt(1 - TEST_RETEST) * this.random.normal());
    return Math.max(-1, Math.min(1, rating));
  }
}

function scoreMethod(name: MethodName, listeners: readonly Listener[], seed: number): MethodScore {
  const method = METHODS[name];
  const orders = listeners.slice(0, PROBE_ORDERS).map((_, i) => method.probes(seed * PROBE_ORDERS + i));
  const scores = CHECKPOINTS.map((): number[] => []);
  const stops = listeners.map((listener, i) => {
    const probes = orders[i % PROBE_ORDERS];
    const learner = method.learner();
    let stop: { ratings: number; score: number; sure: boolean } | undefined;
    for (let ratings = 1; ratings <= probes.length; ratings++) {
      learner.add({ gainsDb: probes[ratings - 1], rating: listener.rate(probes[ratings - 1]) });
      scores[CHECKPOINTS.indexOf(ratings)]?.push(listener.score(learner.weights()));
      if (!stop && (learner.isSure() || ratings === probes.length))
        stop = { ratings, score: listener.score(learner.weights()), sure: learner.isSure() };
    }
    return stop!;
  });
  const [lengths, finals] = [stops.map(({ ratings }) => ratings), stops.map(({ score }) => score)];
  return {
    byRatings: CHECKPOINTS.map((ratings, i) => ({
      ratings,
      median: percentile(scores[i], 0.5),
      quartiles: [percentile(scores[i], 0.25), percentile(scores[i], 0.75)],
    })),
    atStop: {
      medianRatings: percentile(lengths, 0.5),
      median: percentile(finals, 0.5),
      tenthPercentile: percentile(finals, 0.1),
      sureShare: mean(stops.map(({ sure }) => Number(sure))),
    },
  };
}

/** Teaches both methods each curve. They get the ratings and nothing else. */
export function simulateListeners(curves: readonly BandValues[], seed: number): Simulation {
  const unheard = probeLibrary(new Random(seed, 'unheard probes'), UNHEARD_PROBES).map(shapeOf);
  const listeners = curves.map((curve, i) => new Listener(curve, unheard, new Random(seed, `listener ${i}`)));
  const testRetests = listeners.map((listener) => listener.testRetest());
  return {
    simulated: true,
    listeners: listeners.length,
    testRetest: percentile(testRetests, 0.5),
    methods: {
      bayesian: scoreMethod('bayesian', listeners, seed),
      slopes: scoreMethod('slopes', listeners, seed),
    },
  };
}
