import { Complex } from './complex.js';
import { nextPowerOfTwo } from './samples.js';
import {
  emptySpectrum,
  minimumPhase,
  powerOf,
  product,
  sampledSpectrum,
  signalOf,
  spectrumOf,
  type Spectrum,
} from './spectrum.js';

/** A response taken apart into its time of arrival and its shape. */
export interface AlignedResponse {
  readonly arrivalSamples: number;
  readonly spectrum: Spectrum;
}

/** Room for a response of `taps` to move without wrapping around. */
export function alignmentSize(taps: number): number {
  return nextPowerOfTwo(1.5 * taps);
}

/** The arrival is where the response best matches its own minimum-phase version, to a fraction of a sample. */
export function aligned(response: Float32Array, size: number): AlignedResponse {
  const spectrum = spectrumOf(response, size);
  const match = signalOf(product(spectrum, spectrumOf(minimumPhase(powerOf(spectrum)), size), true)).map(
    Math.abs,
  );
  const best = match.reduce((at, value, lag) => (lag < response.length && value > match[at] ? lag : at), 0);
  const [before, at, after] = [match.at(best - 1)!, match[best], match[best + 1]];
  const offset = at > Math.max(before, after) ? (before - after) / (2 * (before - 2 * at + after)) : 0;
  return { arrivalSamples: best + offset, spectrum };
}

/** The weighted mean of responses, each first moved to their mean arrival: a plain mean would comb. The weights add up to 1. */
export function interpolated(
  parts: readonly { response: AlignedResponse; weight: number }[],
  taps: number,
): Float32Array {
  const size = 2 * (parts[0].response.spectrum.re.length - 1);
  const arrival = parts.reduce((sum, { response, weight }) => sum + weight * response.arrivalSamples, 0);
  const sum = emptySpectrum(size);
  for (const { response, weight } of parts) {
    const turn = (-2 * Math.PI * (arrival - response.arrivalSamples)) / size;
    const { re, im } = product(
      response.spectrum,
      sampledSpectrum((_, bin) => Complex.polar(weight, turn * bin), size, 1),
    );
    for (let k = 0; k < re.length; k++) {
      sum.re[k] += re[k];
      sum.im[k] += im[k];
    }
  }
  return new Float32Array(signalOf(sum).subarray(0, taps));
}
