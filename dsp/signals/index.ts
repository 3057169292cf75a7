import type { Random } from '../random.js';
import { musicLike } from './music-like.js';
import { pinkNoise, whiteNoise } from './noise.js';
import { atLevel, looped, type Signal } from './signal.js';
import { speechLike } from './speech-like.js';
import { sweep } from './sweep.js';

/** Makes a signal whose long-term RMS level is `levelDb` dBFS. */
type Generator = (levelDb: number, random: Random, sampleRate: number) => Signal;

function loopOf(make: (random: Random, sampleRate: number) => Float32Array): Generator {
  return (levelDb, random, sampleRate) => looped(atLevel(make(random, sampleRate), levelDb));
}

export const SIGNALS = {
  white: whiteNoise,
  pink: pinkNoise,
  sweep: loopOf((_, sampleRate) =>
    sweep({ startHz: 20, endHz: Math.min(20000, sampleRate / 2), durationS: 1, sampleRate }),
  ),
  'speech-like': loopOf(speechLike),
  'music-like': loopOf(musicLike),
} satisfies Record<string, Generator>;

export type SignalName = keyof typeof SIGNALS;
