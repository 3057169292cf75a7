import type { Random } from '../random.js';

const STEP_S = 0.25;
const STEPS = 16;
/** A minor pentatonic scale, in semitones. */
const SCALE = [0, 3, 5, 7, 10];

/** Adds a plucked string: one period of softened noise that circulates through a gentle low-pass. */
function pluck(
  clip: Float32Array,
  start: number,
  hz: number,
  gain: number,
  random: Random,
  sampleRate: number,
): void {
  const period = new Float64Array(Math.round(sampleRate / hz));
  const softness = Math.exp((-2 * Math.PI * 3 * hz) / sampleRate);
  let level = 0;
  for (let n = 0; n < period.length; n++) {
    period[n] = level = softness * level + Math.sqrt(1 - softness * softness) * random.normal();
  }
  const offset = period.reduce((sum, value) => sum + value) / period.length;
  const frames = 3 * STEP_S * sampleRate;
  for (let n = 0, at = 0, out = start; n < frames; n++) {
    const next = at + 1 === period.length ? 0 : at + 1;
    const decay = 1 - n / frames;
    clip[out] += gain * (period[at] - offset) * decay * decay;
    period[at] = (period[at] + period[next]) / 2;
    at = next;
    if (++out === clip.length) out = 0;
  }
}

/** Synthetic four-second loop with music's difficulties: tonal, heavy in the bass, and never steady. */
export function musicLike(random: Random, sampleRate: number): Float32Array {
  const stepSamples = Math.round(STEP_S * sampleRate);
  const clip = new Float32Array(STEPS * stepSamples);
  const cymbalDecay = Math.exp(-1 / (0.04 * sampleRate));
  const noteHz = (rootHz: number): number => rootHz * 2 ** (random.pick(SCALE) / 12);
  for (let step = 0; step < STEPS; step++) {
    const start = step * stepSamples;
    if (step % 2 === 0) pluck(clip, start, noteHz(55), 1, random, sampleRate);
    pluck(clip, start, noteHz(220), random.between(0.3, 0.5), random, sampleRate);
    pluck(clip, start, noteHz(440), random.between(0.15, 0.35), random, sampleRate);
    // A cymbal on each step.
    for (let n = 0, level = 0.12; n < stepSamples; n++, level *= cymbalDecay)
      clip[start + n] += level * random.normal();
  }
  return clip;
}
