import { filterOf, type Filter, type MovingPath } from '../../dsp/filter.js';
import type { Ear, Stereo } from '../../dsp/stereo.js';

/** A path that holds from `startSample` until the next one starts. Without responses, it is silent. */
export interface Stage {
  readonly startSample: number;
  readonly responses?: Stereo;
  readonly moving?: MovingPath;
}

/** One acoustic path whose response changes at given samples, by a linear cross-fade. */
export class SwitchedPath {
  private readonly running = new Map<number, Filter>();
  private readonly scratch: Float32Array;

  constructor(
    private readonly stages: readonly Stage[],
    private readonly ear: Ear,
    private readonly delaySamples: number,
    private readonly fadeSamples: number,
    maxFrames: number,
  ) {
    this.scratch = new Float32Array(stages.length > 1 ? maxFrames : 0);
  }

  addTo(input: Float32Array, output: Float32Array, start: number, frames: number): void {
    const { stages, running, scratch } = this;
    for (let index = 0; index < stages.length; index++) {
      const { startSample, responses, moving } = stages[index];
      // A stage listens in early, so that it has the whole history when its turn comes.
      if (!responses || start + frames <= startSample - responses[this.ear].length - this.delaySamples)
        continue;
      if (this.share(index + 1, start) === 1) {
        running.delete(index);
        continue;
      }
      let filter = running.get(index);
      if (!filter)
        running.set(index, (filter = filterOf(responses, moving, this.ear, this.delaySamples, start)));
      if (this.share(index, start) === 1 && this.share(index + 1, start + frames) === 0) {
        filter.addTo(input, output, frames);
        continue;
      }
      filter.addTo(input, scratch.fill(0), frames);
      for (let n = 0; n < frames; n++) {
        output[n] += (this.share(index, start + n) - this.share(index + 1, start + n)) * scratch[n];
      }
    }
  }

  /** How far the fade into stage `index` has come at `sample`. */
  private share(index: number, sample: number): number {
    if (index === 0) return 1;
    if (index >= this.stages.length) return 0;
    return Math.min(1, Math.max(0, (sample - this.stages[index].startSample) / this.fadeSamples));
  }
}
