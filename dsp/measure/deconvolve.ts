import { nextPowerOfTwo, peak } from '../samples.js';
import { powerOf, product, signalOf, spectrumOf } from '../spectrum.js';

/** Bins where the stimulus is this far below its strongest are not amplified further. */
const REGULARIZATION = 1e-9;

/**
 * Returns a function from a recording of `stimulus`, at most `frames` long, to the impulse response
 * Y·X* / (|X|² + ε). Negative times, where a sweep's harmonics arrive, wrap round to the end.
 */
export function circularDeconvolver(
  stimulus: Float32Array,
  frames: number,
): (recording: Float32Array) => Float64Array {
  const size = nextPowerOfTwo(frames);
  const inverse = spectrumOf(stimulus, size);
  const power = powerOf(inverse);
  const floor = REGULARIZATION * peak(power);
  for (let k = 0; k < power.length; k++) {
    inverse.re[k] /= power[k] + floor;
    inverse.im[k] /= power[k] + floor;
  }
  return (recording) => signalOf(product(spectrumOf(recording, size), inverse, true));
}

/** As `circularDeconvolver`, with the negative times left out. */
export function deconvolver(
  stimulus: Float32Array,
  frames: number,
): (recording: Float32Array) => Float64Array {
  const deconvolve = circularDeconvolver(stimulus, frames);
  return (recording) => deconvolve(recording).subarray(0, frames - stimulus.length);
}
