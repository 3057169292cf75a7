import { meanPower, nextPowerOfTwo, peak } from '../samples.js';
import { product, signalOf, spectrumOf } from '../spectrum.js';

/** How long before its peak a response may begin. */
const RISE_S = 0.01;

export function peakIndex(samples: ArrayLike<number>): number {
  let best = 0;
  for (let n = 1; n < samples.length; n++) if (Math.abs(samples[n]) > Math.abs(samples[best])) best = n;
  return best;
}

/** The RMS of the noise in a record that is mostly noise, from the median magnitude. */
export function noiseRms(samples: Float32Array): number {
  return samples.map(Math.abs).sort()[samples.length >> 1] / 0.6745;
}

/** The first sample within 20 dB of the peak and clear of the noise, or none if not even the peak is clear of it. */
export function arrival(response: Float32Array, sampleRate: number): number | undefined {
  const top = peakIndex(response);
  const [height, noise] = [Math.abs(response[top]), noiseRms(response)];
  if (height <= Math.max(10 * noise, 1e-6)) return undefined;
  let at = Math.max(0, top - Math.round(RISE_S * sampleRate));
  while (Math.abs(response[at]) < Math.max(0.1 * height, 6 * noise)) at++;
  return at;
}

/** How much later `second` is than `first`, in samples: the correlation's peak, refined by the slope of the phase. */
export function delayBetween(first: Float32Array, second: Float32Array): number {
  const size = nextPowerOfTwo(first.length + second.length);
  const cross = product(spectrumOf(second, size), spectrumOf(first, size), true);
  const top = peakIndex(signalOf(cross));
  const whole = top > size / 2 ? top - size : top;
  let [moment, weight] = [0, 0];
  for (let k = 1; k < size / 4; k++) {
    const omega = (2 * Math.PI * k) / size;
    const phase = Math.atan2(cross.im[k], cross.re[k]) + omega * whole;
    const magnitude = Math.hypot(cross.re[k], cross.im[k]);
    moment += magnitude * omega * Math.atan2(Math.sin(phase), Math.cos(phase));
    weight += magnitude * omega * omega;
  }
  return weight > 0 ? whole - moment / weight : whole;
}

/** The recorder's clock against the player's, from a stimulus repeated after `spacing` samples and heard `delay` late. */
export function driftPpm(delay: number, spacing: number): number {
  return (1e6 * delay) / spacing;
}

const STRETCH = 64;

/** Whether two recordings of one stimulus differ anywhere by more than noise does, and than `share` of their power there. */
export function differ(
  first: Float32Array,
  second: Float32Array,
  noisePower: number,
  share: number,
): boolean {
  const floor = Math.max(100 * noisePower, 1e-4 * share * peak(first) ** 2, 1e-14);
  const difference = first.map((value, n) => value - second[n]);
  for (let n = 0; n < first.length; n += STRETCH) {
    const power = (samples: Float32Array): number => meanPower(samples.subarray(n, n + STRETCH));
    if (power(difference) > Math.max(floor, share * power(first), share * power(second))) return true;
  }
  return false;
}
