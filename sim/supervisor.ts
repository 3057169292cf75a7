import type { Controller, ControllerInput, Device } from '../dsp/controllers/controller.js';
import { ControllerFailure } from '../dsp/controllers/user.js';
import { DelayLine } from '../dsp/delay-line.js';
import { DIVERGENCE_MARGIN_DB, DivergenceGuard, type Trip } from '../dsp/divergence-guard.js';
import type { Filter } from '../dsp/filter.js';
import { EAR_NAMES, EARS, perEar, silence, type Pair, type Stereo } from '../dsp/stereo.js';
import type { RunResult } from './result.js';

const SYMPTOMS: Record<Trip['reason'], string> = {
  'not-finite': 'The drive was NaN or infinite.',
  'too-loud': `The output rose ${DIVERGENCE_MARGIN_DB} dB above the loudest sound that was asked for.`,
  howl: 'The drive rose to full scale and stayed there: feedback from the driver to a microphone, or far too loud a source.',
};

function finalEqualizer(equalization: NonNullable<Controller['equalization']>): RunResult['equalizer'] {
  const rounded = (gainsDb: readonly number[]): number[] => gainsDb.map((db) => +db.toFixed(3) + 0);
  const ears = EARS.flatMap((ear) => {
    const design = equalization(ear);
    return design
      ? [
          [
            EAR_NAMES[ear],
            { commandsDb: rounded(design.commandsDb), bandGainsDb: rounded(design.bandGainsDb) },
          ] as const,
        ]
      : [];
  });
  return Object.fromEntries(ears);
}

/** Wraps a controller: works out the desired signal independently of it, and mutes it if it diverges or throws. */
export class Supervisor implements Controller {
  /** The latest block of the virtual sources through their targets, as late as the controller says it is. */
  readonly desired?: Stereo;
  private readonly guard: DivergenceGuard;
  private readonly targets: Pair<Filter[]>;
  private readonly undelayed: Stereo;
  private readonly delays: Pair<DelayLine>;
  private failure?: { readonly sample: number; readonly message: string };
  private elapsed = 0;

  constructor(
    readonly controller: Controller,
    private readonly device: Device,
    maxFrames: number,
  ) {
    const targets = controller.targetDelaySamples === undefined ? [] : device.targets;
    this.guard = new DivergenceGuard({ ...device, targets }, maxFrames, controller.hearThrough?.share);
    this.targets = perEar((ear) => targets.map((target) => target.filter('toInner', ear)));
    this.undelayed = silence(maxFrames);
    this.delays = perEar(() => new DelayLine(controller.targetDelaySamples ?? 0, maxFrames));
    if (targets.length > 0) this.desired = silence(maxFrames);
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
    try {
      if (!this.guard.trip && !this.failure) this.controller.process(input, drive);
    } catch (error) {
      if (!(error instanceof ControllerFailure)) throw error;
      this.failure = { sample: this.elapsed, message: error.message };
    }
    if (this.failure) for (const ear of EARS) drive[ear].fill(0);
    else this.guard.process(drive, undelayed, program, frames);
    this.elapsed += frames;
  }

  mutedAtS(totalFrames: number): number | undefined {
    const sample = (this.failure ?? this.guard.trip)?.sample ?? Infinity;
    return sample < totalFrames ? sample / this.device.sampleRate : undefined;
  }

  /** How the first `totalFrames` went. `reseatSamples` help to explain a divergence. Times count from `startSample`. */
  outcome(
    totalFrames: number,
    reseatSamples: readonly number[],
    startSample = 0,
  ): Omit<RunResult, 'id' | 'type' | 'left' | 'right'> {
    const { targetDelaySamples } = this.controller;
    const common = this.desired && { targetDelaySamples };
    const fromStart = (timeS: number): number => Math.max(0, timeS - startSample / this.device.sampleRate);
    const mutedAtS = this.mutedAtS(totalFrames);
    if (mutedAtS === undefined) {
      const reseatsNoticedS = this.controller
        .reseatsNoticedS?.()
        .map((timeS) => +fromStart(timeS).toFixed(4));
      const equalizer = this.controller.equalization && finalEqualizer(this.controller.equalization);
      return {
        status: 'ok',
        ...common,
        ...(reseatsNoticedS && { reseatsNoticedS }),
        ...(equalizer && { equalizer }),
      };
    }
    const atS = fromStart(mutedAtS);
    if (this.failure) return { status: 'invalid', ...common, failure: { atS, cause: this.failure.message } };
    const { sample, ear, reason } = this.guard.trip!;
    const reseat = reseatSamples.findLast((at) => at <= sample);
    const sentences = [
      SYMPTOMS[reason],
      reseat !== undefined &&
        `The headset had been reseated at ${+(reseat / this.device.sampleRate).toFixed(3)} s.`,
      this.controller.divergenceCause?.(),
    ];
    return {
      status: 'diverged',
      ...common,
      divergence: { atS, ear: EAR_NAMES[ear], cause: sentences.filter(Boolean).join(' ') },
    };
  }
}
