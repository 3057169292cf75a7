import { allocate, type Kernels } from '../kernels/memory.js';
import { EARS, perEar, type Ear, type Stereo } from '../stereo.js';
import { bandBiquad, checkGains, type GraphicBand, graphicBands } from './graphic-bands.js';

const CHUNK_FRAMES = 256;

/** An offset that keeps the states from decaying into slow denormals, and that float32 rounds to 0. */
const DENORMAL_GUARD = 1e-60;

/** A section's record, as in kernels/assembly/bells.ts: each of these for the left ear, then the right. */
const FIELD = { g: 0, band: 2, low: 4, damping: 6, mix: 8, dampingStep: 10, mixStep: 12 };
const RECORD = 14;

/**
 * The running graphic equalizer for both ears. It starts flat; `graphicPowerAt` states its response.
 * Each band is a trapezoidal state-variable filter, with g = tan(ω_c / 2) and w = band − low + g·x:
 *
 *     y = x + mix·w;   band ← damping·w − band;   low ← low + g²·damping·w
 *
 * Unlike those of a direct form, these states hold the same values for sound far from the center whatever
 * the gain is, so a change of gain does not make the bass thump.
 */
export class GraphicFilter {
  private readonly kernels: Kernels;
  private readonly bands: readonly GraphicBand[];
  private readonly records: Float64Array;
  private readonly chunk: Float64Array;
  private readonly glides = perEar(() => ({ left: 0, to: [] as { damping: number; mix: number }[] }));

  constructor(sampleRate: number) {
    this.bands = graphicBands(sampleRate);
    // The kernel takes four sections at a time. One that is all zeros passes its input unchanged.
    const sections = 4 * Math.ceil(this.bands.length / 4);
    const { kernels, arrays } = allocate([2 * RECORD * sections, 4 * CHUNK_FRAMES]);
    this.kernels = kernels;
    [this.records, this.chunk] = arrays.map(
      ({ buffer, byteOffset, length }) => new Float64Array(buffer, byteOffset, length / 2),
    );
    for (const ear of EARS) {
      this.bands.forEach(
        ({ center }, k) => (this.records[RECORD * k + FIELD.g + ear] = Math.tan(center / 2)),
      );
      this.glide(ear, () => 0, 0);
    }
  }

  /** Moves from wherever the filter is to these band gains, over `glideSamples`; 0 means at once. */
  setGains(ear: Ear, bandGainsDb: readonly number[], glideSamples: number): void {
    checkGains(bandGainsDb);
    if (!(glideSamples >= 0))
      throw new RangeError(`Expected a glide of 0 samples or more, found ${glideSamples}`);
    this.glide(ear, (band) => bandGainsDb[band], Math.ceil(glideSamples));
  }

  /** `output` may be `input`. */
  process(input: Stereo, output: Stereo, frames: number): void {
    const { records, chunk, glides } = this;
    for (let start = 0; start < frames;) {
      const count = Math.min(
        frames - start,
        CHUNK_FRAMES,
        glides[0].left || Infinity,
        glides[1].left || Infinity,
      );
      for (const ear of EARS)
        for (let n = 0, from = input[ear]; n < count; n++)
          chunk[2 * n + ear] = from[start + n] + DENORMAL_GUARD;
      this.kernels.runBells(records.byteOffset, records.length / RECORD, chunk.byteOffset, count);
      for (const ear of EARS) {
        for (let n = 0, to = output[ear]; n < count; n++) to[start + n] = chunk[2 * n + ear];
        if (glides[ear].left > 0 && (glides[ear].left -= count) === 0) this.aim(ear);
      }
      start += count;
    }
  }

  /** Both coefficients are linear in the biquad's, so each filter on the way is a stable bell between the two. */
  private glide(ear: Ear, gainDbOf: (band: number) => number, samples: number): void {
    this.glides[ear].left = samples;
    this.glides[ear].to = this.bands.map((band, k) => {
      const { b0, a2 } = bandBiquad(band, gainDbOf(k));
      const g = this.records[RECORD * k + FIELD.g + ear];
      return { damping: (1 + a2) / (1 + g * g), mix: (b0 - 1) / g };
    });
    this.aim(ear);
  }

  /** Sets the steps for what is left of the glide, or at its end the exact coefficients. */
  private aim(ear: Ear): void {
    const { records } = this;
    const { left, to } = this.glides[ear];
    for (let k = 0, at = ear; k < to.length; k++, at += RECORD) {
      const { damping, mix } = to[k];
      if (left === 0) {
        records[at + FIELD.damping] = damping;
        records[at + FIELD.mix] = mix;
      }
      records[at + FIELD.dampingStep] = left && (damping - records[at + FIELD.damping]) / left;
      records[at + FIELD.mixStep] = left && (mix - records[at + FIELD.mix]) / left;
    }
  }
}
