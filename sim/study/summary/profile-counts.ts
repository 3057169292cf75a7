import { EARS, type Pair, perEar } from '../../../dsp/stereo.js';
import { bandCenterHz, type Profile, STEPS_PER_DB } from '../profiles.js';
import { percentileCurves } from './distribution.js';
import type { PercentileCurves } from './study-charts.js';

const MARGIN_STEPS = 2 * STEPS_PER_DB;

/** How often each rounded level occurred. Its size follows the levels' range, not their number. */
class LevelCounts {
  private firstStep = 0;
  private counts = new Uint32Array(0);

  add(db: number): void {
    const step = Math.round(db * STEPS_PER_DB);
    if (this.counts.length === 0) this.firstStep = step;
    const end = this.firstStep + this.counts.length;
    if (step < this.firstStep || step >= end) {
      const first = Math.min(this.firstStep, step - MARGIN_STEPS);
      const grown = new Uint32Array(Math.max(end, step + MARGIN_STEPS) - first);
      grown.set(this.counts, this.firstStep - first);
      [this.firstStep, this.counts] = [first, grown];
    }
    this.counts[step - this.firstStep]++;
  }

  levelsDb(): Float64Array {
    const levels = new Float64Array(this.counts.reduce((a, b) => a + b, 0));
    let at = 0;
    this.counts.forEach((count, i) => levels.fill((this.firstStep + i) / STEPS_PER_DB, at, (at += count)));
    return levels;
  }
}

/** Exact percentiles of one profile over any number of trials. Trials may differ in their bands. */
export class ProfileCounts {
  private readonly bands = new Map<number, Pair<LevelCounts>>();

  add({ firstBand, db }: Profile): void {
    for (const ear of EARS) {
      db[ear].forEach((level, k) => {
        if (level === null) return;
        let counts = this.bands.get(firstBand + k);
        if (!counts) this.bands.set(firstBand + k, (counts = perEar(() => new LevelCounts())));
        counts[ear].add(level);
      });
    }
  }

  /** Undefined if no trial had a level in any band. */
  percentiles(): (PercentileCurves & { frequencyHz: number[] }) | undefined {
    if (this.bands.size === 0) return undefined;
    const first = Math.min(...this.bands.keys());
    const bands = Array.from({ length: Math.max(...this.bands.keys()) - first + 1 }, (_, k) => first + k);
    return {
      frequencyHz: bands.map(bandCenterHz),
      ...percentileCurves(
        bands,
        (band, ear) => this.bands.get(band)?.[ear].levelsDb() ?? new Float64Array(0),
      ),
    };
  }
}
