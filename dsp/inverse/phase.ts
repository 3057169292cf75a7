import { peak } from '../samples.js';
import {
  emptySpectrum,
  minimumPhase,
  powerOf,
  product,
  signalOf,
  type Spectrum,
  spectrumOf,
} from '../spectrum.js';

/** The index of the largest sample. */
export function arrivalOf(response: Float32Array | Float64Array): number {
  const largest = peak(response);
  return response.findIndex((value) => Math.abs(value) === largest);
}

/** The spectrum with these gains and phases, later by `delaySamples`. */
export function polarSpectrum(gains: Float64Array, phases: Float64Array, delaySamples: number): Spectrum {
  const size = 2 * (gains.length - 1);
  const spectrum = emptySpectrum(size);
  gains.forEach((gain, k) => {
    const phase = phases[k] - (2 * Math.PI * k * delaySamples) / size;
    spectrum.re[k] = gain * Math.cos(phase);
    spectrum.im[k] = gain * Math.sin(phase);
  });
  return spectrum;
}

export function phasesOf({ re, im }: Spectrum): Float64Array {
  return re.map((_, k) => Math.atan2(im[k], re[k]));
}

/** The phase of SPEQ's MP. What a response has beyond it is the all-pass part, AP. */
export function minimumPhases(magnitude: Float64Array): Float64Array {
  return phasesOf(spectrumOf(minimumPhase(magnitude.map((h) => h * h)), 2 * (magnitude.length - 1)));
}

/**
 * The sum of the seatings, with the first one's `arrival` moved to time 0 and the others lined up with it.
 * Otherwise takes that began at different times would comb.
 */
export function alignedSum(spectra: readonly Spectrum[], arrival: number): Spectrum {
  const sum = emptySpectrum(2 * (spectra[0].re.length - 1));
  spectra.forEach((spectrum, index) => {
    const lag = index === 0 ? 0 : arrivalOf(signalOf(product(spectrum, spectra[0], true)));
    const { re, im } = polarSpectrum(powerOf(spectrum).map(Math.sqrt), phasesOf(spectrum), -arrival - lag);
    for (let k = 0; k < re.length; k++) {
      sum.re[k] += re[k];
      sum.im[k] += im[k];
    }
  });
  return sum;
}
