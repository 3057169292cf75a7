import { nextPowerOfTwo } from '../../samples.js';
import { inverseOf } from './inverse.js';
import { filteredBlock, strongestLag } from './search.js';
import { sweepDriftMeter } from './sweep-drift.js';
import type { Reach, Tracer } from './trace.js';

/** Spectral division, for a sweep or any other stimulus that is played once. */
export function linearTracer(stimulus: Float32Array, { before, after }: Reach, sampleRate: number): Tracer {
  const frames = stimulus.length;
  const inverse = inverseOf(stimulus, nextPowerOfTwo(Math.max(1.5 * frames, frames + before + after)));
  const driftOf = sweepDriftMeter(stimulus, sampleRate);
  return (recording) => {
    const lag = strongestLag(recording, inverse, frames);
    // Whatever else the recording holds, such as the other ear's turn, stays out.
    const take = recording.subarray(0, lag + frames + after);
    const samples = new Float32Array(filteredBlock(take, lag - before, inverse).subarray(0, before + after));
    return { samples, before, lag, driftPpm: driftOf(samples, before) };
  };
}
