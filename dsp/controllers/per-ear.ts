import { copy } from '../samples.js';
import { EARS, type Pair } from '../stereo.js';
import type { Controller } from './controller.js';

export interface EarInput {
  frames: number;
  readonly inner: Float32Array;
  readonly outer: Float32Array;
  readonly program: readonly Float32Array[];
}

/** One ear of a controller whose ears are independent. */
export interface EarController {
  /** Returns an array that starts with the drive block. */
  process(input: EarInput): Float32Array;
}

/** Runs two ears on blocks of any length, in pieces that never cross a multiple of `maxFrames`. An ear may overwrite its microphone pieces. */
export function processPerEar(
  ears: Pair<EarController>,
  sources: number,
  maxFrames: number,
): Controller['process'] {
  const block = (): Float32Array => new Float32Array(maxFrames);
  const piece: EarInput = {
    frames: 0,
    inner: block(),
    outer: block(),
    program: Array.from({ length: sources }, block),
  };
  let filled = 0;
  return ({ frames, inner, outer, program }, drive) => {
    for (let at = 0; at < frames; at += piece.frames) {
      const count = (piece.frames = Math.min(maxFrames - filled, frames - at));
      filled = (filled + count) % maxFrames;
      for (let s = 0; s < sources; s++) copy(program[s], at, piece.program[s], 0, count);
      for (const ear of EARS) {
        copy(inner[ear], at, piece.inner, 0, count);
        copy(outer[ear], at, piece.outer, 0, count);
        copy(ears[ear].process(piece), 0, drive[ear], at, count);
      }
    }
  };
}
