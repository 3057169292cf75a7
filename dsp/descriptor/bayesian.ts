import { Random } from '../random.js';
import { BANDS, type BandValues, dot } from './bands.js';
import type { Learner, Method, Rating } from './method.js';
import { featuresOf, Posterior, PROBE_COVARIANCE, times, traceOfProduct } from './posterior.js';
import { probeLibrary, shuffled, takeBest } from './probes.js';

/** Noise over signal variance, from a near-perfect listener to one who guesses. All are equally likely at first. */
const NOISE_RATIOS = [0.03, 0.1, 0.3, 1, 3, 10, 100];
/** Keeps a few ratings that happen to fit exactly from passing for certainty. */
const MIN_MISFIT = 0.01;

/** Ten new probes, then five of them again, so that even the shortest session measures consistency. */
const FIRST_NEW = 10;
const MIN_RATINGS = 15;
const MAX_RATINGS = 40;
const SURE_CORRELATION = 0.95;

const isRepeat = (trial: number): boolean => trial >= FIRST_NEW && (trial < MIN_RATINGS || trial % 4 === 2);

/**
 * Each new probe is the one of greatest predictive variance. In a linear model that depends on the earlier probes
 * but not on their ratings, so the order is known beforehand. It assumes as much noise as signal.
 */
function probes(seed: number): BandValues[] {
  const random = new Random(seed, 'probes');
  const posterior = new Posterior(1);
  const left = probeLibrary(random).map((gainsDb) => {
    const features = featuresOf(gainsDb);
    return { gainsDb, features, variance: dot(features, times(posterior.covariance, features)) };
  });
  const played: BandValues[] = [];
  while (played.length < MAX_RATINGS) {
    // Not one of the last three, whose rating the listener would remember.
    const once = played.slice(0, -3).filter((probe) => played.indexOf(probe) === played.lastIndexOf(probe));
    const next = isRepeat(played.length)
      ? shuffled(once, random)[0]
      : takeBest(left, ({ variance }) => variance).gainsDb;
    const learned = posterior.add(featuresOf(next), 0);
    for (const candidate of left) candidate.variance -= dot(candidate.features, learned) ** 2;
    played.push(next);
  }
  return played;
}

/** Averages over noise levels by their evidence, with the ratings' scale integrated out under Jeffreys' prior. */
class BayesianLearner implements Learner {
  private readonly posteriors = NOISE_RATIOS.map((ratio) => new Posterior(ratio));
  private count = 0;

  add({ gainsDb, rating }: Rating): void {
    const features = featuresOf(gainsDb);
    for (const posterior of this.posteriors) posterior.add(features, rating);
    this.count++;
  }

  weights(): BandValues {
    const shares = this.shares();
    return new Float64Array(BANDS).map((_, k) =>
      this.posteriors.reduce((sum, { mean }, i) => sum + shares[i] * mean[k], 0),
    );
  }

  /** √(known / (known + unknown)), of the variance of the noise-free ratings of random probes. */
  certainty(): number {
    const shares = this.shares();
    return this.posteriors.reduce((sum, { mean, covariance, misfit }, i) => {
      const weights = mean.subarray(0, BANDS);
      const known = dot(weights, times(PROBE_COVARIANCE, weights));
      const signalVariance = (misfit + MIN_MISFIT) / Math.max(1, this.count - 2);
      const unknown = signalVariance * traceOfProduct(PROBE_COVARIANCE, covariance);
      return sum + shares[i] * Math.sqrt(Math.max(0, known) / (known + unknown));
    }, 0);
  }

  isSure(): boolean {
    return this.count >= MIN_RATINGS && this.certainty() >= SURE_CORRELATION;
  }

  private shares(): number[] {
    const logs = this.posteriors.map(
      ({ misfit, logDeterminant }) => -0.5 * (logDeterminant + this.count * Math.log(misfit + MIN_MISFIT)),
    );
    const evidence = logs.map((log) => Math.exp(log - Math.max(...logs)));
    const total = evidence.reduce((a, b) => a + b);
    return evidence.map((value) => value / total);
  }
}

export const bayesian: Method = { probes, learner: () => new BayesianLearner() };
