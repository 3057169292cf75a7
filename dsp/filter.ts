import { Convolver } from './kernels/convolver.js';
import type { Ear, Stereo } from './stereo.js';

/** A running mono filter. */
export interface Filter {
  /** Adds `frames` filtered samples to `output`. Takes blocks of any length. */
  addTo(input: Float32Array, output: Float32Array, frames: number): void;
}

/** Starts one ear of a path that changes with time, at sample `startSample` of the run. */
export type MovingPath = (ear: Ear, delaySamples: number, startSample: number) => Filter;

/** One ear of a path, which is `responses` throughout unless it moves. */
export function filterOf(
  responses: Stereo,
  moving: MovingPath | undefined,
  ear: Ear,
  delaySamples = 0,
  startSample = 0,
): Filter {
  return moving ? moving(ear, delaySamples, startSample) : new Convolver(responses[ear], delaySamples);
}
