import { dbToPower, powerToDb } from '../decibels.js';

/** A ratio is capped here, so that a perfect match is still a number. */
const MAX_DB = 200;
const STEP_S = 0.01;
const MAX_POINTS = 2000;
/** Each point sums this many steps on either side; fewer near the start, where the curve is steep. */
const HALF_WIDTH = 10;
/** Where the desired signal is this far below its mean, the curve has a gap. */
const PAUSE_DB = -30;
const CONVERGED_DB = 3;

/** First sample of the last quarter of a run, over which steady-state figures are taken. */
export function lastQuarter(totalFrames: number): number {
  return Math.floor(0.75 * totalFrames);
}

function ratioDb(desired: number, error: number): number {
  return Math.min(MAX_DB, powerToDb(desired / error));
}

/** Attenuation, 10 log₁₀(Σ desired² / Σ error²), over time and in the steady state. */
export class LearningCurve {
  private readonly stepSamples: number;
  private readonly desired: Float64Array;
  private readonly error: Float64Array;
  private readonly steadyFrom: number;
  private steadyDesired = 0;
  private steadyError = 0;
  private elapsed = 0;

  constructor(
    totalFrames: number,
    private readonly sampleRate: number,
  ) {
    this.stepSamples = Math.max(Math.round(STEP_S * sampleRate), Math.ceil(totalFrames / MAX_POINTS));
    this.desired = new Float64Array(Math.ceil(totalFrames / this.stepSamples));
    this.error = new Float64Array(this.desired.length);
    this.steadyFrom = lastQuarter(totalFrames);
  }

  add(desired: Float32Array, error: Float32Array, frames: number): void {
    for (let n = 0; n < frames;) {
      const step = Math.floor(this.elapsed / this.stepSamples);
      const steady = this.elapsed >= this.steadyFrom;
      const stop = Math.min((step + 1) * this.stepSamples, steady ? Infinity : this.steadyFrom);
      const count = Math.min(frames - n, stop - this.elapsed);
      let desiredSum = 0;
      let errorSum = 0;
      for (const end = n + count; n < end; n++) {
        desiredSum += desired[n] * desired[n];
        errorSum += error[n] * error[n];
      }
      this.desired[step] += desiredSum;
      this.error[step] += errorSum;
      if (steady) {
        this.steadyDesired += desiredSum;
        this.steadyError += errorSum;
      }
      this.elapsed += count;
    }
  }

  /** Undefined if the last quarter is silent. */
  attenuationDb(): number | undefined {
    const total = this.desired.reduce((sum, value) => sum + value);
    // After a sound ends, FFT convolution leaves a trace of rounding noise, which is not a signal.
    return this.steadyDesired > 1e-12 * total ? ratioDb(this.steadyDesired, this.steadyError) : undefined;
  }

  timeS(): number[] {
    return Array.from(this.desired, (_, step) => ((step + 0.5) * this.stepSamples) / this.sampleRate);
  }

  /** The smoothed curve, at `timeS()`. */
  levelsDb(): (number | null)[] {
    const pause =
      (dbToPower(PAUSE_DB) * this.desired.reduce((sum, value) => sum + value)) / this.desired.length;
    return Array.from(this.desired, (_, step) => {
      const half = Math.min(step, HALF_WIDTH);
      const from = Math.max(0, Math.min(step - half, this.desired.length - 2 * half - 1));
      const sumOf = (sums: Float64Array): number =>
        sums.subarray(from, from + 2 * half + 1).reduce((a, b) => a + b);
      const desired = sumOf(this.desired);
      return desired > pause * (2 * half + 1) ? ratioDb(desired, sumOf(this.error)) : null;
    });
  }

  /** The time from which the curve stays within 3 dB of `attenuationDb`; undefined if it ends outside. */
  convergenceS(): number | undefined {
    const steadyDb = this.attenuationDb();
    if (steadyDb === undefined) return undefined;
    const levels = this.levelsDb();
    const lastOutside = levels.findLastIndex((db) => db !== null && Math.abs(db - steadyDb) > CONVERGED_DB);
    const settled = levels.findIndex((db, step) => step > lastOutside && db !== null);
    return settled < 0 ? undefined : this.timeS()[settled];
  }
}
