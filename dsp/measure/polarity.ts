import { nextPowerOfTwo, peak } from '../samples.js';
import { product, spectrumOf } from '../spectrum.js';

const LOW_HZ = 100;

/** The sign of a response's first large swing. */
export function leadingSign(response: Float32Array): number {
  const threshold = 0.4 * peak(response);
  return Math.sign(response.find((value) => Math.abs(value) >= threshold) ?? 0);
}

/** Whether two like responses are in opposite phase in the bass, up to `highHz`, where a small delay turns the phase little. */
export function areOpposed(a: Float32Array, b: Float32Array, highHz: number, sampleRate: number): boolean {
  const size = nextPowerOfTwo(Math.max(a.length, b.length));
  const { re, im } = product(spectrumOf(a, size), spectrumOf(b, size), true);
  let [inPhase, all] = [0, 0];
  for (let k = Math.ceil((LOW_HZ * size) / sampleRate); k <= (highHz * size) / sampleRate; k++) {
    inPhase += re[k];
    all += Math.hypot(re[k], im[k]);
  }
  return inPhase < -0.5 * all;
}
