import type { Device } from './controllers/controller.js';
import { dbToPower } from './decibels.js';
import { Convolver } from './kernels/convolver.js';
import { energy } from './samples.js';
import { EARS, type Ear, type Stereo } from './stereo.js';

/** A controller has diverged when it plays this much louder than anything it was asked to play. */
export const DIVERGENCE_MARGIN_DB = 15;
const SMOOTHING_S = 0.01;
/** A howl is a drive that holds this share of full scale's power, averaged over this time, without a program to explain it. */
const HOWL = { share: 0.4, smoothingS: 0.03 };
const TINY = 1e-60;

export interface Trip {
  readonly sample: number;
  readonly ear: Ear;
  readonly reason: 'too-loud' | 'howl' | 'not-finite';
}

/** Follows a power against the loudest that a reference has been. */
class Excess {
  private power = 0;
  private reference = 0;

  constructor(
    private readonly smoothing: number,
    private limit: number,
  ) {}

  /** How many frames pass before `signal` exceeds the limit. `referencePower` holds squared samples. */
  watch(signal: Float32Array, referencePower: Float32Array, frames: number): number {
    const { smoothing } = this;
    const margin = dbToPower(DIVERGENCE_MARGIN_DB);
    let { power, reference, limit } = this;
    let n = 0;
    for (; n < frames; n++) {
      reference += smoothing * (referencePower[n] + TINY - reference);
      power += smoothing * (signal[n] * signal[n] + TINY - power);
      if (margin * reference > limit) limit = margin * reference;
      if (!(power <= limit)) break;
    }
    this.power = power;
    this.reference = reference;
    this.limit = limit;
    return n;
  }
}

/**
 * Mutes both ears for good once a controller runs away. It stands outside the controller, and uses only what a device
 * knows. A drive that reproduces targets is passed through the calibrated driver, and held against the loudest moment of
 * those targets so far. Any other drive, and a hear-through's `share` of one, is watched for a howl.
 */
export class DivergenceGuard {
  trip?: Trip;
  private readonly ears;
  private readonly played: Float32Array;
  private readonly asked: Float32Array;
  private elapsed = 0;

  constructor(
    { sampleRate, calibration, targets, fullScale }: Device,
    maxFrames: number,
    private readonly share?: { readonly drive: Stereo },
  ) {
    this.played = new Float32Array(maxFrames);
    this.asked = new Float32Array(maxFrames);
    this.ears = EARS.map((ear) => ({
      driver: new Convolver(calibration.driverToInner[ear]),
      targetGains: targets.map(({ toInner }) => energy(toInner[ear])),
      loudness: new Excess(
        1 / (SMOOTHING_S * sampleRate),
        dbToPower(DIVERGENCE_MARGIN_DB) * calibration.noisePower.inner[ear],
      ),
      // A driver that is modeled as linear has no full scale, and a weak one may need more than 1.
      howl: new Excess(1 / (HOWL.smoothingS * sampleRate), HOWL.share * (fullScale ?? 10) ** 2),
    }));
  }

  /** `target` is the program through its targets, with no delay. */
  process(drive: Stereo, target: Stereo, program: readonly Float32Array[], frames: number): void {
    if (!this.trip) {
      let safe = frames;
      for (const ear of EARS) safe = this.watch(ear, drive[ear], target[ear], program, safe);
    }
    if (this.trip)
      for (const ear of EARS) drive[ear].fill(0, Math.max(0, this.trip.sample - this.elapsed), frames);
    this.elapsed += frames;
  }

  /** Returns how many of the frames are safe. */
  private watch(
    ear: Ear,
    drive: Float32Array,
    target: Float32Array,
    program: readonly Float32Array[],
    frames: number,
  ): number {
    const { played, asked } = this;
    const { driver, targetGains, loudness, howl } = this.ears[ear];
    const share = this.share?.drive[ear];
    let safe = 0;
    while (safe < frames && Number.isFinite(drive[safe])) safe++;
    safe = this.tripAt(safe, frames, ear, 'not-finite');

    if (share || targetGains.length === 0) {
      asked.fill(0, 0, safe);
      if (!share)
        for (const signal of program) for (let n = 0; n < safe; n++) asked[n] += signal[n] * signal[n];
      safe = this.tripAt(howl.watch(share ?? drive, asked, safe), safe, ear, 'howl');
    }
    if (targetGains.length === 0) return safe;

    // The dry program counts too: an inverse filter starts to ring before the target's sound arrives.
    for (let n = 0; n < safe; n++) asked[n] = (target[n] * target[n]) / 2;
    for (let s = 0; s < program.length; s++) {
      for (let n = 0, signal = program[s], gain = targetGains[s] / 2; n < safe; n++)
        asked[n] += gain * signal[n] * signal[n];
    }
    if (share) for (let n = 0; n < safe; n++) played[n] = drive[n] - share[n];
    driver.process(share ? played : drive, played, safe);
    return this.tripAt(loudness.watch(played, asked, safe), safe, ear, 'too-loud');
  }

  private tripAt(frame: number, frames: number, ear: Ear, reason: Trip['reason']): number {
    if (frame < frames) this.trip = { sample: this.elapsed + frame, ear, reason };
    return frame;
  }
}
