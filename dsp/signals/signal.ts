import { dbToPower } from '../decibels.js';
import { meanPower } from '../samples.js';

/** An endless mono signal: each call fills the block with its next samples. */
export type Signal = (block: Float32Array) => void;

/** Plays a clip from `startSample` on, with silence before and after. */
export function once(clip: Float32Array, startSample = 0): Signal {
  let at = -startSample;
  return (block) => {
    for (let n = 0; n < block.length; n++, at++) block[n] = at >= 0 && at < clip.length ? clip[at] : 0;
  };
}

export function looped(clip: Float32Array, gain = 1, from = 0): Signal {
  let at = from;
  return (block) => {
    for (let n = 0; n < block.length; n++) {
      block[n] = gain * clip[at];
      if (++at === clip.length) at = 0;
    }
  };
}

/** The clip with an RMS level of `levelDb` dBFS. Silence stays silence. */
export function atLevel(clip: Float32Array, levelDb: number): Float32Array {
  const power = meanPower(clip);
  const gain = power > 0 ? Math.sqrt(dbToPower(levelDb) / power) : 0;
  const scaled = new Float32Array(clip.length);
  for (let n = 0; n < clip.length; n++) scaled[n] = gain * clip[n];
  return scaled;
}
