import type { Random } from '../random.js';
import { atLevel } from './signal.js';

const CLIP_S = 6;
/** Rough first three formants of five vowels. */
const VOWELS_HZ = [
  [700, 1200, 2500],
  [500, 1900, 2500],
  [300, 2200, 3000],
  [500, 900, 2400],
  [320, 850, 2300],
];

function resonate(samples: Float32Array, hz: number, bandwidthHz: number, sampleRate: number): void {
  const radius = Math.exp((-Math.PI * bandwidthHz) / sampleRate);
  const feedback = 2 * radius * Math.cos((2 * Math.PI * hz) / sampleRate);
  let [last, beforeLast] = [0, 0];
  for (let n = 0; n < samples.length; n++) {
    const next = samples[n] + feedback * last - radius * radius * beforeLast;
    beforeLast = last;
    samples[n] = last = next;
  }
}

function vowel(frames: number, random: Random, sampleRate: number): Float32Array {
  const samples = new Float32Array(frames);
  const pitchHz = random.between(100, 170);
  for (let at = 0; at < frames; at += sampleRate / (pitchHz * (1 - (0.15 * at) / frames)))
    samples[Math.floor(at)] = 1;
  for (const hz of random.pick(VOWELS_HZ)) resonate(samples, hz, 60 + 0.04 * hz, sampleRate);
  return samples;
}

function fricative(frames: number, random: Random, sampleRate: number): Float32Array {
  const samples = Float32Array.from({ length: frames }, () => random.normal());
  resonate(samples, Math.min(random.between(3500, 7000), 0.4 * sampleRate), 2500, sampleRate);
  return samples;
}

/** Synthetic babble with the rhythm of speech: about four syllables a second, in phrases with pauses. */
export function speechLike(random: Random, sampleRate: number): Float32Array {
  const clip = new Float32Array(CLIP_S * sampleRate);
  let at = 0;
  const say = (sound: typeof vowel, durationS: number, levelDb: number): void => {
    const samples = atLevel(sound(Math.round(durationS * sampleRate), random, sampleRate), levelDb);
    if (at + samples.length <= clip.length) {
      clip.set(
        samples.map((value, n) => value * Math.sin((Math.PI * n) / samples.length)),
        at,
      );
    }
    at += samples.length;
  };
  while (at < clip.length) {
    for (let syllables = random.between(4, 8); syllables > 0; syllables--) {
      if (random.uniform() < 0.4) say(fricative, random.between(0.05, 0.1), random.between(-18, -12));
      say(vowel, random.between(0.14, 0.26), random.between(-6, 0));
    }
    at += Math.round(random.between(0.15, 0.3) * sampleRate);
  }
  return clip;
}
