import { LearningCurve } from '../../../../dsp/metrics/learning-curve.js';
import { EARS, perEar, type Pair } from '../../../../dsp/stereo.js';
import type { RunCurves } from '../../../../sim/curves.js';
import type { RunBlock } from '../../../../sim/meters/meter.js';

/** The learning curves of a simulation that is under way. Its own meters are read only at its end. */
export class LearningSoFar {
  private readonly runs = new Map<string, { ears: Pair<LearningCurve>; frames: number }>();
  private error = new Float32Array(0);

  constructor(
    private readonly totalFrames: number,
    private readonly sampleRate: number,
  ) {}

  add(id: string, { desired, reproduced, start, frames }: RunBlock): void {
    if (!desired) return;
    if (start === 0)
      this.runs.set(id, {
        ears: perEar(() => new LearningCurve(this.totalFrames, this.sampleRate)),
        frames: 0,
      });
    if (this.error.length < frames) this.error = new Float32Array(frames);
    const run = this.runs.get(id)!;
    for (const ear of EARS) {
      for (let n = 0; n < frames; n++) this.error[n] = desired[ear][n] - reproduced[ear][n];
      run.ears[ear].add(desired[ear], this.error, frames);
    }
    run.frames += frames;
  }

  curves(): Map<string, RunCurves> {
    return new Map(
      [...this.runs].map(([id, { ears, frames }]) => {
        const timeS = ears[0].timeS();
        const nowS = frames / this.sampleRate;
        const db = perEar((ear) => ears[ear].levelsDb().map((level, k) => (timeS[k] <= nowS ? level : null)));
        return [id, { learning: { timeS, db } }];
      }),
    );
  }
}
