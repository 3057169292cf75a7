import { dbToPower } from '../../decibels.js';
import { FastFft } from '../../kernels/fft.js';
import { Vectors } from '../../kernels/vectors.js';
import { energy } from '../../samples.js';
import { Branch, smoothedPower } from './branch.js';
import { errorOf } from './partitioned-path.js';
import { Shadow } from './shadow.js';

const DRIVER = { partitions: 4, decay: dbToPower(-10), start: 1e-4, drift: 3e-6 };
/** From outer to inner microphone the gain is about 1 at most, and changes with a source's direction. */
const OUTSIDE = { partitions: 2, decay: dbToPower(-10), start: 1, drift: 1e-5 };
/** The headset has moved if the drive's shadow leaves less than this share of what the other leaves, for this many blocks in a row. */
const EVIDENCE = { share: 0.6, blocks: 5 };
/** Outside sound is never predicted exactly. An error below this share of it may be its residue, whatever it seems to follow. */
const OUTSIDE_RESIDUE = dbToPower(-10);
/** A misfit above this is a reseating; a smaller one is fine tuning. */
const RESEATED_MISFIT = dbToPower(-25);

/**
 * Follows y = h ∗ u + h_he ∗ r with one partitioned frequency-domain Kalman filter over both inputs. For each bin and partition p:
 *
 *     Ψ ← ½Ψ + ½|E|²,    μ_p = P_p / (Σ_q P_q|X_q|² + 2Ψ)
 *     W_p += constrain(μ_p X_p* E),    P_p ← (1 − ½ μ_p|X_p|²) P_p + Q_p
 *
 * Ψ slows it down in noise, and so would take a reseating for noise. Two shadow filters tell them apart: the error of a
 * reseating follows from the drive, and that of a new source from the outer microphone.
 */
export class Tracker {
  readonly taps: number;
  private readonly vectors: Vectors;
  private readonly driver: Branch;
  private readonly outside: Branch;
  private readonly shadows: { readonly driver: Shadow; readonly outside: Shadow };
  private readonly noise: Float32Array;
  private readonly error: Float32Array;
  private readonly inverse: Float32Array;
  private readonly scratch: Float32Array;
  private streak = 0;

  constructor(calibrated: Float32Array, blockSamples: number) {
    const size = 2 * blockSamples;
    const vectors = (this.vectors = new Vectors(
      size,
      Branch.arraysFor(DRIVER.partitions) + Branch.arraysFor(OUTSIDE.partitions) + 2 * Shadow.ARRAYS + 4,
    ));
    this.taps = DRIVER.partitions * blockSamples;
    const driverPower = smoothedPower(calibrated.subarray(0, this.taps), size);
    this.driver = new Branch(vectors, driverPower, DRIVER);
    this.driver.path.load(calibrated);
    this.outside = new Branch(
      vectors,
      driverPower.map(() => 1),
      OUTSIDE,
    );
    this.shadows = {
      driver: new Shadow(vectors, this.driver.input, energy(calibrated)),
      outside: new Shadow(vectors, this.outside.input, 1),
    };
    [this.noise, this.error, this.inverse, this.scratch] = [0, 1, 2, 3].map(() => vectors.take());
  }

  /** Writes the estimate of the driver's response. */
  save(response: Float32Array): void {
    this.driver.path.save(response, this.scratch);
  }

  /**
   * Takes one block of the drive as it reaches the driver, of outside sound, and of the inner microphone. A path whose
   * input is silent holds still. Returns whether the headset has just been found to have moved.
   */
  step(drive: Float32Array, outside: Float32Array, heard: Float32Array, sounding: Sounding): boolean {
    const { vectors, error, scratch, noise, inverse } = this;
    this.driver.input.push(drive);
    this.outside.input.push(outside);
    if (!sounding.drive && !sounding.outside) return false;
    this.outside.path.addPrediction(scratch.fill(0), this.outside.input);
    const outsideEnergy = vectors.dot(scratch, scratch) / vectors.size;
    this.driver.path.addPrediction(scratch, this.driver.input);
    errorOf(scratch, heard, error);
    const misfit = this.driverHasChanged(sounding, outsideEnergy)
      ? Math.min(1, energy(error) / energy(heard))
      : 0;

    FastFft.ofSize(vectors.size).forward(error, error);
    vectors.power(scratch, error, 1e-30);
    vectors.blend(noise, scratch, 0.5, 0.5);
    if (misfit > 0) this.driver.reopen(misfit, noise);

    vectors.blend(inverse, noise, 2, 0);
    if (sounding.drive) this.driver.addUncertainty(inverse);
    if (sounding.outside) this.outside.addUncertainty(inverse);
    vectors.reciprocal(inverse, inverse, 1, 0);
    vectors.multiply(error, error, inverse);
    if (sounding.drive) this.driver.update(error, inverse, scratch);
    if (sounding.outside) this.outside.update(error, inverse, scratch);
    return misfit > RESEATED_MISFIT;
  }

  private driverHasChanged(sounding: Sounding, outsideEnergy: number): boolean {
    if (!sounding.drive) return false;
    const rival = sounding.outside ? Math.min(1, this.shadows.outside.step(this.error)) : 1;
    const follows = this.shadows.driver.step(this.error) < EVIDENCE.share * rival;
    const standsOut = this.vectors.dot(this.error, this.error) > OUTSIDE_RESIDUE * outsideEnergy;
    this.streak = follows && standsOut ? this.streak + 1 : 0;
    if (this.streak < EVIDENCE.blocks) return false;
    this.streak = 0;
    this.shadows.driver.restart();
    return true;
  }
}

/** Which inputs are above the noise. */
export interface Sounding {
  drive: boolean;
  outside: boolean;
}
