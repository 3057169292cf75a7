import { dbToPower } from '../../decibels.js';
import { DelayLine } from '../../delay-line.js';
import { Convolver } from '../../kernels/convolver.js';
import { copy, energy, meanPower, nextPowerOfTwo } from '../../samples.js';
import type { Ear } from '../../stereo.js';
import type { Device } from '../controller.js';
import type { EarController, EarInput } from '../per-ear.js';
import { Tracker } from './tracker.js';
import { Voice } from './voice.js';

export interface KalmanSettings {
  readonly tailTaps?: number;
  readonly modelingDelaySamples: number;
  readonly maxBoostDb: number;
}

/** 512 samples at 44.1 and 48 kHz. */
export function blockSamplesAt(sampleRate: number): number {
  return nextPowerOfTwo(0.01 * sampleRate);
}

const TAIL_BLOCKS = 6;
/** The inner microphone is held back by this share of a block, for sound that reaches it before the outer one. */
const LOOK_AHEAD = 1 / 8;
/** An input is silent unless it is 6 dB above its microphone's noise. */
const NOISE_MARGIN = 4;
/** While a solve gains more than this share of a target's energy, the next comes a block later. Otherwise they thin out. */
const URGENT = dbToPower(-45);
const LONGEST_WAIT_BLOCKS = 8;

/** One ear: plays the virtual sources, follows the headphone, and keeps their filters true to it. */
export class KalmanEar implements EarController {
  /** Sample numbers at which the headset was found to have moved. */
  readonly reseats: number[] = [];
  private readonly blockSamples: number;
  private readonly voices: readonly Voice[];
  private readonly path: Float32Array;
  private readonly leak?: Convolver;
  private readonly tracker: Tracker;

  private readonly lateDrive: DelayLine;
  private readonly lateInner: DelayLine;
  private readonly silentPower: { readonly drive: number; readonly outside: number };
  private readonly sounding = { drive: false, outside: false };
  private readonly blocks: Record<'output' | 'drive' | 'outside' | 'inner', Float32Array>;
  private elapsed = 0;
  private waitBlocks = 1;
  private waited = 0;

  constructor(
    settings: KalmanSettings,
    { sampleRate, latencySamples, calibration, targets }: Device,
    ear: Ear,
  ) {
    const blockSamples = (this.blockSamples = blockSamplesAt(sampleRate));
    const { tailTaps = TAIL_BLOCKS * blockSamples, modelingDelaySamples, maxBoostDb } = settings;
    const block = (): Float32Array => new Float32Array(blockSamples);
    this.blocks = { output: block(), drive: block(), outside: block(), inner: block() };
    this.tracker = new Tracker(calibration.driverToInner[ear], blockSamples);
    const driverPower = energy(calibration.driverToInner[ear]);
    // |H|/(|H|² + λ) is at most 1/(2√λ).
    const regularization = driverPower / (4 * dbToPower(maxBoostDb));
    this.path = new Float32Array(this.tracker.taps);
    this.tracker.save(this.path);
    const voicing = { tailTaps, modelingDelaySamples, regularization, blockSamples };
    this.voices = targets.map((target) => new Voice(target, ear, this.path, voicing));

    const leak = calibration.driverToOuter[ear];
    if (energy(leak) > 0)
      this.leak = new Convolver(
        leak.map((value) => -value),
        latencySamples,
      );
    this.lateDrive = new DelayLine(latencySamples + LOOK_AHEAD * blockSamples, blockSamples);
    this.lateInner = new DelayLine(LOOK_AHEAD * blockSamples, blockSamples);
    const { inner, outer } = calibration.noisePower;
    this.silentPower = {
      drive: (NOISE_MARGIN * inner[ear] + 1e-30) / driverPower,
      outside: NOISE_MARGIN * outer[ear] + 1e-30,
    };
  }

  /** A piece must not cross the end of a block. */
  process({ frames, inner, outer, program }: EarInput): Float32Array {
    const { output, outside } = this.blocks;
    output.fill(0, 0, frames);
    for (let s = 0; s < program.length; s++) this.voices[s].addTo(program[s], output, frames);

    this.leak?.addTo(output, outer, frames);
    copy(outer, 0, outside, this.elapsed % this.blockSamples, frames);
    this.lateDrive.write(output, frames);
    this.lateInner.write(inner, frames);
    this.elapsed += frames;
    if (this.elapsed % this.blockSamples === 0) this.adapt();
    return output;
  }

  private adapt(): void {
    const { sounding, blockSamples } = this;
    const { drive, outside, inner } = this.blocks;
    this.lateDrive.read(drive, blockSamples);
    this.lateInner.read(inner, blockSamples);
    sounding.drive = meanPower(drive) > this.silentPower.drive;
    sounding.outside = meanPower(outside) > this.silentPower.outside;
    if (this.tracker.step(drive, outside, inner, sounding)) {
      this.reseats.push(this.elapsed);
      this.waitBlocks = 1;
    }
    if (!sounding.drive || ++this.waited < this.waitBlocks) return;
    this.tracker.save(this.path);
    let gained = 0;
    for (const voice of this.voices) gained = Math.max(gained, voice.follow(this.path));
    this.waitBlocks = gained > URGENT ? 1 : Math.min(LONGEST_WAIT_BLOCKS, 2 * this.waitBlocks);
    this.waited = 0;
  }
}
