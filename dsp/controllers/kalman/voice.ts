import { dbToPower } from '../../decibels.js';
import type { Filter } from '../../filter.js';
import { FadingConvolver } from '../../kernels/fading-convolver.js';
import { add, shifted } from '../../samples.js';
import type { Ear } from '../../stereo.js';
import type { Target } from '../controller.js';
import { Solver } from './solver.js';

const STEPS = { first: 200, later: 4 };
/** A step must take this share of the target's energy out of the error. */
const WORTH_A_STEP = dbToPower(-65);

export interface VoiceSettings {
  /** How much longer than its target the filter is. */
  readonly tailTaps: number;
  readonly modelingDelaySamples: number;
  readonly regularization: number;
  readonly blockSamples: number;
}

/**
 * One virtual source in one ear. A source that stands still gets one filter from its program to the drive. A moving one is
 * rendered first, and then gets an inverse of the driver alone, so that motion never waits for the solver.
 */
export class Voice {
  private readonly rendering?: Filter;
  private readonly solver: Solver;
  private readonly equalizer: FadingConvolver;
  private readonly block: Float32Array;

  constructor(
    target: Target,
    ear: Ear,
    path: Float32Array,
    { tailTaps, modelingDelaySamples, regularization, blockSamples }: VoiceSettings,
  ) {
    const { moves } = target;
    const response = target.toInner[ear];
    const wanted = shifted(moves ? Float32Array.of(1) : response, modelingDelaySamples);
    const taps = wanted.length + tailTaps;
    this.rendering = moves ? target.filter('toInner', ear) : undefined;
    this.solver = new Solver({
      target: wanted,
      weight: moves ? response : undefined,
      taps,
      pathTaps: path.length,
      regularization,
    });
    this.solver.improve(path, STEPS.first, WORTH_A_STEP);
    this.equalizer = new FadingConvolver(this.solver.filter);
    this.block = new Float32Array(blockSamples);
  }

  addTo(program: Float32Array, drive: Float32Array, frames: number): void {
    const { block, rendering } = this;
    rendering?.addTo(program, block.fill(0, 0, frames), frames);
    this.equalizer.process(rendering ? block : program, block, frames);
    add(block, 0, drive, 0, frames);
  }

  /** Moves the filter toward the best one for `path`, with a fade of one block. Returns the share of the target's energy that this gained. */
  follow(path: Float32Array): number {
    const gained = this.solver.improve(path, STEPS.later, WORTH_A_STEP);
    if (gained > 0) this.equalizer.fadeTo(this.solver.filter, this.block.length);
    return gained;
  }
}
