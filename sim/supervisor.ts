import type { Controller, ControllerInput, Device } from '../dsp/controllers/controller.js';
import { DelayLine } from '../dsp/delay-line.js';
import { DIVERGENCE_MARGIN_DB, DivergenceGuard } from '../dsp/divergence-guard.js';
import { Convolver } from '../dsp/kernels/convolver.js';
import { EAR_NAMES, EARS, perEar, silence, type Pair, type Stereo } from '../dsp/stereo.js';
import type { Divergence } from './result.js';

/** Wraps a controller: works out the desired signal independently of it, and mutes it if it diverges. */
export class Supervisor implements Controller {
  /** The latest block of the virtual sources through their targets, as late as the controller says it is. */
  readonly desired?: Stereo;
  private readonly guard: DivergenceGuard;
  private readonly targets: Pair<Convolver[]>;
  private readonly undelayed: Stereo;
  private readonly delays: Pair<DelayLine>;

  constructor(
    private readonly controller: Controller,
    private readonly device: Device,
    maxFrames: number,
  ) {
    this.guard = new DivergenceGuard(device, maxFrames);
    this.targets = perEar((ear) => device.targets.map(({ toInner }) => new Convolver(toInner[ear])));
    this.undelayed = silence(maxFrames);
    this.delays = perEar(() => new DelayLine(controller.targetDelaySamples ?? 0, maxFrames));
    if (controller.targetDelaySamples !== undefined) this.desired = silence(maxFrames);
  }

  process(input: ControllerInput, drive: Stereo): void {
    const { frames, program } = input;
    const { undelayed, desired } = this;
    for (const ear of EARS) {
      if (!desired) break;
      undelayed[ear].fill(0);
      for (let s = 0; s < program.length; s++) this.targets[ear][s].addTo(program[s], undelayed[ear], frames);
      this.delays[ear].write(undelayed[ear], frames);
      this.delays[ear].read(desired[ear], frames);
    }
    if (!this.guard.trip) this.controller.process(input, drive);
    this.guard.process(drive, undelayed, program, frames);
  }

  /** When and why the drive was muted, if that happened before `totalFrames`. */
  divergence(totalFrames: number, reseatSamples: readonly number[]): Divergence | undefined {
    const { trip } = this.guard;
    if (!trip || trip.sample >= totalFrames) return undefined;
    const { sampleRate } = this.device;
    const reseat = reseatSamples.findLast((sample) => sample <= trip.sample);
    const sentences = [
      trip.reason === 'not-finite'
        ? 'The drive was not a finite number.'
        : `The output rose ${DIVERGENCE_MARGIN_DB} dB above the loudest sound that was asked for.`,
      reseat === undefined
        ? undefined
        : `The headset had been reseated at ${+(reseat / sampleRate).toFixed(3)} s.`,
      this.controller.divergenceCause?.(),
    ];
    return {
      atS: trip.sample / sampleRate,
      ear: EAR_NAMES[trip.ear],
      cause: sentences.filter(Boolean).join(' '),
    };
  }
}
