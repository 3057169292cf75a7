import FFT from 'fft.js';
import type { Complex } from './complex.js';
import { nextPowerOfTwo, peak } from './samples.js';

/** Bins 0 to size/2 of a real signal's DFT, in float64. For design and analysis; running filters use kernels/. */
export interface Spectrum {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

const transforms = new Map<number, FFT>();

function transformOf(size: number): FFT {
  const fft = transforms.get(size) ?? new FFT(size);
  transforms.set(size, fft);
  return fft;
}

export function emptySpectrum(size: number): Spectrum {
  return { re: new Float64Array(size / 2 + 1), im: new Float64Array(size / 2 + 1) };
}

/** The DFT of `signal`, padded with zeros to `size`, a power of two. */
export function spectrumOf(signal: ArrayLike<number>, size: number): Spectrum {
  const padded = new Float64Array(size);
  padded.set(signal);
  const out = new Float64Array(2 * size);
  transformOf(size).realTransform(out, padded);
  const spectrum = emptySpectrum(size);
  for (let k = 0; k <= size / 2; k++) {
    spectrum.re[k] = out[2 * k];
    spectrum.im[k] = out[2 * k + 1];
  }
  return spectrum;
}

/** The inverse DFT, by way of the Hartley transform, which is its own inverse and needs only a real FFT. */
export function signalOf({ re, im }: Spectrum): Float64Array {
  const size = 2 * (re.length - 1);
  const unfold = (half: Spectrum, scale: number): Float64Array => {
    const whole = new Float64Array(size);
    whole[0] = scale * half.re[0];
    whole[size / 2] = scale * half.re[size / 2];
    for (let k = 1; k < size / 2; k++) {
      whole[k] = scale * (half.re[k] - half.im[k]);
      whole[size - k] = scale * (half.re[k] + half.im[k]);
    }
    return whole;
  };
  return unfold(spectrumOf(unfold({ re, im }, 1), size), 1 / size);
}

/** A frequency response, evaluated at the bins of a DFT. */
export function sampledSpectrum(
  at: (hz: number, bin: number) => Complex,
  size: number,
  sampleRate: number,
): Spectrum {
  const spectrum = emptySpectrum(size);
  for (let k = 0; k <= size / 2; k++) {
    const value = at((k * sampleRate) / size, k);
    spectrum.re[k] = value.re;
    spectrum.im[k] = value.im;
  }
  return spectrum;
}

export function powerOf({ re, im }: Spectrum): Float64Array {
  const power = new Float64Array(re.length);
  for (let k = 0; k < re.length; k++) power[k] = re[k] * re[k] + im[k] * im[k];
  return power;
}

/** a·b, or a·b* if `conjugate`. */
export function product(a: Spectrum, b: Spectrum, conjugate = false): Spectrum {
  const result = emptySpectrum(2 * (a.re.length - 1));
  const sign = conjugate ? -1 : 1;
  for (let k = 0; k < a.re.length; k++) {
    result.re[k] = a.re[k] * b.re[k] - sign * a.im[k] * b.im[k];
    result.im[k] = a.im[k] * b.re[k] + sign * a.re[k] * b.im[k];
  }
  return result;
}

export function convolve(a: ArrayLike<number>, b: ArrayLike<number>): Float32Array {
  const length = a.length + b.length - 1;
  const size = Math.max(4, nextPowerOfTwo(length));
  return new Float32Array(signalOf(product(spectrumOf(a, size), spectrumOf(b, size))).subarray(0, length));
}

/** r[k] = Σ a[n + k]·b[n], for `lags` lags from 0. */
export function correlate(a: ArrayLike<number>, b: ArrayLike<number>, lags: number): Float64Array {
  const size = Math.max(4, nextPowerOfTwo(Math.max(a.length, b.length + lags)));
  return signalOf(product(spectrumOf(a, size), spectrumOf(b, size), true)).slice(0, lags);
}

/**
 * The minimum-phase response with the given |H|² at bins 0 to size/2, by folding the real cepstrum.
 * Power more than 120 dB below the peak is raised to that level, since log 0 has no value.
 */
export function minimumPhase(power: Float64Array): Float64Array {
  const size = 2 * (power.length - 1);
  const floor = 1e-12 * peak(power);
  if (floor === 0) return new Float64Array(size);
  const log = emptySpectrum(size);
  for (let k = 0; k < power.length; k++) log.re[k] = 0.5 * Math.log(Math.max(power[k], floor));
  const cepstrum = signalOf(log);
  for (let n = 1; n < size / 2; n++) cepstrum[n] *= 2;
  const { re, im } = spectrumOf(cepstrum.subarray(0, size / 2 + 1), size);
  for (let k = 0; k < re.length; k++) {
    const magnitude = Math.exp(re[k]);
    re[k] = magnitude * Math.cos(im[k]);
    im[k] = magnitude * Math.sin(im[k]);
  }
  return signalOf({ re, im });
}
