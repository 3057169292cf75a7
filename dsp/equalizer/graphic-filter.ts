import type { Biquad } from './biquad.js';
import { bandBiquad, checkGains, type GraphicBand, graphicBands } from './graphic-bands.js';

const CHUNK_FRAMES = 256;

/** An offset that keeps the states from decaying into slow denormals, and that float32 rounds to 0. */
const DENORMAL_GUARD = 1e-60;

/**
 * One band as a trapezoidal state-variable filter, with w = band − low + g·x:
 *
 *     y = x + mix·w;   band ← damping·w − band;   low ← low + g²·damping·w
 *
 * Unlike those of a direct form, these states hold the same values for sound far from the center whatever
 * the gain is, so a change of gain does not make the bass thump.
 */
class Section {
  /** tan(ω_c / 2). */
  readonly g: number;
  band = 0;
  low = 0;
  damping = 0;
  mix = 0;
  dampingStep = 0;
  mixStep = 0;
  private finalDamping = 0;
  private finalMix = 0;

  constructor(center: number) {
    this.g = Math.tan(center / 2);
  }

  /** Both coefficients are linear in the biquad's, so each filter on the way is a stable bell between the two. */
  glideTo({ b0, a2 }: Biquad, samples: number): void {
    this.finalDamping = (1 + a2) / (1 + this.g * this.g);
    this.finalMix = (b0 - 1) / this.g;
    if (samples === 0) return this.arrive();
    this.dampingStep = (this.finalDamping - this.damping) / samples;
    this.mixStep = (this.finalMix - this.mix) / samples;
  }

  arrive(): void {
    this.damping = this.finalDamping;
    this.mix = this.finalMix;
    this.dampingStep = this.mixStep = 0;
  }
}

/** Filters in place. One recursion alone leaves the processor waiting on itself, so two run together. */
function runPair(first: Section, second: Section, samples: Float64Array, frames: number): void {
  const { g: g1, dampingStep: dampingStep1, mixStep: mixStep1 } = first;
  const { g: g2, dampingStep: dampingStep2, mixStep: mixStep2 } = second;
  let { band: band1, low: low1, damping: damping1, mix: mix1 } = first;
  let { band: band2, low: low2, damping: damping2, mix: mix2 } = second;
  const squared1 = g1 * g1;
  const squared2 = g2 * g2;
  for (let n = 0; n < frames; n++) {
    const x1 = samples[n];
    const w1 = band1 - low1 + g1 * x1;
    band1 = damping1 * w1 - band1;
    low1 += squared1 * damping1 * w1;
    const x2 = x1 + mix1 * w1;
    const w2 = band2 - low2 + g2 * x2;
    band2 = damping2 * w2 - band2;
    low2 += squared2 * damping2 * w2;
    samples[n] = x2 + mix2 * w2;
    damping1 += dampingStep1;
    mix1 += mixStep1;
    damping2 += dampingStep2;
    mix2 += mixStep2;
  }
  first.band = band1;
  first.low = low1;
  first.damping = damping1;
  first.mix = mix1;
  second.band = band2;
  second.low = low2;
  second.damping = damping2;
  second.mix = mix2;
}

/** The running graphic equalizer for one channel. It starts flat; `graphicPowerAt` states its response. */
export class GraphicFilter {
  private readonly bands: readonly GraphicBand[];
  private readonly sections: Section[];
  private readonly chunk = new Float64Array(CHUNK_FRAMES);
  private glideLeft = 0;

  constructor(sampleRate: number) {
    this.bands = graphicBands(sampleRate);
    this.sections = this.bands.map(({ center }) => new Section(center));
    this.bands.forEach((band, index) => this.sections[index].glideTo(bandBiquad(band, 0), 0));
    // A section at 0 Hz passes its input unchanged, and completes the last pair.
    if (this.sections.length % 2 === 1) this.sections.push(new Section(0));
  }

  /** Moves from wherever the filter is to these band gains, over `glideSamples`; 0 means at once. */
  setGains(bandGainsDb: readonly number[], glideSamples: number): void {
    checkGains(bandGainsDb);
    if (!(glideSamples >= 0))
      throw new RangeError(`Expected a glide of 0 samples or more, found ${glideSamples}`);
    this.glideLeft = Math.ceil(glideSamples);
    this.bands.forEach((band, index) => {
      this.sections[index].glideTo(bandBiquad(band, bandGainsDb[index]), this.glideLeft);
    });
  }

  /** `output` may be `input`. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    const { sections, chunk } = this;
    for (let start = 0; start < frames;) {
      const count = Math.min(frames - start, CHUNK_FRAMES, this.glideLeft || CHUNK_FRAMES);
      for (let n = 0; n < count; n++) chunk[n] = input[start + n] + DENORMAL_GUARD;
      for (let k = 0; k < sections.length; k += 2) runPair(sections[k], sections[k + 1], chunk, count);
      for (let n = 0; n < count; n++) output[start + n] = chunk[n];
      start += count;
      if (this.glideLeft > 0) {
        this.glideLeft -= count;
        if (this.glideLeft === 0) for (const section of sections) section.arrive();
      }
    }
  }
}
