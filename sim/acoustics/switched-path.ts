import { Convolver } from '../../dsp/kernels/convolver.js';

/** A response that holds from `startSample` until the next one starts. Without one, the path is silent. */
export interface Stage {
  readonly startSample: number;
  readonly response?: Float32Array;
}

/** One acoustic path whose response changes at given samples, by a linear cross-fade. */
export class SwitchedPath {
  private readonly running = new Map<number, Convolver>();
  private readonly scratch: Float32Array;

  constructor(
    private readonly stages: readonly Stage[],
    private readonly delaySamples: number,
    private readonly fadeSamples: number,
    maxFrames: number,
  ) {
    this.scratch = new Float32Array(stages.length > 1 ? maxFrames : 0);
  }

  addTo(input: Float32Array, output: Float32Array, start: number, frames: number): void {
    const { stages, running, scratch } = this;
    for (let index = 0; index < stages.length; index++) {
      const { startSample, response } = stages[index];
      // A stage listens in early, so that it has the whole history when its turn comes.
      if (!response || start + frames <= startSample - response.length - this.delaySamples) continue;
      if (this.share(index + 1, start) === 1) {
        running.delete(index);
        continue;
      }
      let convolver = running.get(index);
      if (!convolver) running.set(index, (convolver = new Convolver(response, this.delaySamples)));
      if (this.share(index, start) === 1 && this.share(index + 1, start + frames) === 0) {
        convolver.addTo(input, output, frames);
        continue;
      }
      convolver.process(input, scratch, frames);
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
