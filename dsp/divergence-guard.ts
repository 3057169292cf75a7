import type { Device } from './controllers/controller.js';
import { dbToPower } from './decibels.js';
import { Convolver } from './kernels/convolver.js';
import { energy } from './samples.js';
import { EARS, perEar, type Ear, type Pair, type Stereo } from './stereo.js';

/** A controller has diverged when it plays this much louder than anything it was asked to play. */
export const DIVERGENCE_MARGIN_DB = 15;
const SMOOTHING_S = 0.01;
const TINY = 1e-60;

export interface Trip {
  readonly sample: number;
  readonly ear: Ear;
  readonly reason: 'too-loud' | 'not-finite';
}

interface EarState {
  readonly driver: Convolver;
  /** Power gain of each target. */
  readonly targetGains: readonly number[];
  playedPower: number;
  askedPower: number;
  loudestAsked: number;
}

/**
 * Mutes both ears for good once a controller runs away. It stands outside the controller and uses only what a
 * device knows: the drive through the calibrated driver, against the loudest moment of the target so far.
 * A controller without targets is only held to finite numbers.
 */
export class DivergenceGuard {
  trip?: Trip;
  private readonly ears: Pair<EarState>;
  private readonly smoothing: number;
  private readonly played: Float32Array;
  private elapsed = 0;

  constructor({ sampleRate, calibration, targets }: Device, maxFrames: number) {
    this.smoothing = 1 / (SMOOTHING_S * sampleRate);
    this.played = new Float32Array(maxFrames);
    this.ears = perEar((ear) => ({
      driver: new Convolver(calibration.driverToInner[ear]),
      targetGains: targets.map(({ toInner }) => energy(toInner[ear])),
      playedPower: 0,
      askedPower: 0,
      loudestAsked: calibration.noisePower.inner[ear],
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
    const { smoothing, played } = this;
    const state = this.ears[ear];
    const margin = dbToPower(DIVERGENCE_MARGIN_DB);
    let finite = 0;
    while (finite < frames && Number.isFinite(drive[finite])) finite++;
    if (state.targetGains.length === 0) {
      if (finite < frames) this.trip = { sample: this.elapsed + finite, ear, reason: 'not-finite' };
      return finite;
    }
    state.driver.process(drive, played, finite);

    let { playedPower, askedPower, loudestAsked } = state;
    let n = 0;
    for (; n < finite; n++) {
      // The dry program counts too: an inverse filter starts to ring before the target's sound arrives.
      let asked = target[n] * target[n] + TINY;
      for (let s = 0; s < program.length; s++) asked += state.targetGains[s] * program[s][n] * program[s][n];
      askedPower += smoothing * (asked / 2 - askedPower);
      playedPower += smoothing * (played[n] * played[n] + TINY - playedPower);
      if (askedPower > loudestAsked) loudestAsked = askedPower;
      if (!(playedPower <= margin * loudestAsked)) break;
    }
    state.playedPower = playedPower;
    state.askedPower = askedPower;
    state.loudestAsked = loudestAsked;
    if (n < frames)
      this.trip = { sample: this.elapsed + n, ear, reason: n < finite ? 'too-loud' : 'not-finite' };
    return n;
  }
}
