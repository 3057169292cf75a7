import { levelAt, type LevelTable } from '../bands.js';
import { dbToPower } from '../decibels.js';
import { nextPowerOfTwo } from '../samples.js';
import { convolve, minimumPhase } from '../spectrum.js';

/** A response without the microphone that heard it. `microphone` is the microphone's own level, taken as minimum phase. */
export function withoutMicrophone(
  response: Float32Array,
  microphone: LevelTable,
  sampleRate: number,
): Float32Array {
  const size = nextPowerOfTwo(Math.max(sampleRate / 2, 2 * response.length));
  const power = Float64Array.from({ length: size / 2 + 1 }, (_, k) =>
    dbToPower(-levelAt(microphone, (Math.max(k, 1) * sampleRate) / size)),
  );
  return convolve(response, minimumPhase(power).subarray(0, response.length)).slice(0, response.length);
}
