import { nextPowerOfTwo, onset } from './samples.js';
import { emptySpectrum, powerOf, signalOf, spectrumOf, type Spectrum } from './spectrum.js';

/** A response, ready to be moved to another time of arrival. */
export interface AlignedResponse {
  readonly arrivalSamples: number;
  readonly spectrum: Spectrum;
  readonly magnitude: Float64Array;
}

const OVERSAMPLING = 16;
/** Where the parts cancel almost wholly, the phase means little, and restoring all of the level would ring. */
const MAX_RESTORING_GAIN = 4;

/** Room for a response of `taps` to move without wrapping around. */
export function alignmentSize(taps: number): number {
  return nextPowerOfTwo(1.5 * taps);
}

/**
 * The arrival is the onset, to a fraction of a sample. A peak, or the best match with the minimum-phase version, would
 * jump by a period of the canal's resonance from one direction to the next.
 */
export function aligned(response: Float32Array, size: number): AlignedResponse {
  const spectrum = spectrumOf(response, size);
  const padded = emptySpectrum(OVERSAMPLING * size);
  padded.re.set(spectrum.re);
  padded.im.set(spectrum.im);
  return {
    arrivalSamples: onset(new Float32Array(signalOf(padded))) / OVERSAMPLING,
    spectrum,
    magnitude: powerOf(spectrum).map(Math.sqrt),
  };
}

/**
 * The weighted mean of responses, where a plain mean would comb. Each is first moved to their mean arrival, and what
 * still cancels is then raised to their mean magnitude. The weights add up to 1.
 */
export function interpolated(
  parts: readonly { response: AlignedResponse; weight: number }[],
  taps: number,
): Float32Array {
  const bins = parts[0].response.magnitude.length;
  const size = 2 * (bins - 1);
  const arrival = parts.reduce((sum, { response, weight }) => sum + weight * response.arrivalSamples, 0);
  const sum = emptySpectrum(size);
  const magnitude = new Float64Array(bins);
  for (const { response, weight } of parts) {
    const turn = (-2 * Math.PI * (arrival - response.arrivalSamples)) / size;
    const { re, im } = response.spectrum;
    for (let k = 0; k < bins; k++) {
      const cos = weight * Math.cos(turn * k);
      const sin = weight * Math.sin(turn * k);
      sum.re[k] += re[k] * cos - im[k] * sin;
      sum.im[k] += im[k] * cos + re[k] * sin;
      magnitude[k] += weight * response.magnitude[k];
    }
  }
  powerOf(sum).forEach((power, k) => {
    const gain = power > 0 ? Math.min(MAX_RESTORING_GAIN, magnitude[k] / Math.sqrt(power)) : 0;
    sum.re[k] *= gain;
    sum.im[k] *= gain;
  });
  return new Float32Array(signalOf(sum).subarray(0, taps));
}
