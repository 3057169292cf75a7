import FFT from 'fft.js';
import type { Complex } from './complex.js';
import { nextPowerOfTwo, peak } from './samples.js';

/** Bins 0 to size/2 of a real signal's DFT, in float64. For design and analysis; running filters use kernels/. */
export interface Spectrum {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

interface Transform {
  readonly fft: FFT;
  readonly input: Float64Array;
  /** Real and imaginary parts in turn. */
  readonly output: Float64Array;
}

const transforms = new Map<number, Transform>();

function transformOf(size: number): Transform {
  const known = transforms.get(size);
  if (known) return known;
  const transform = { fft: new FFT(size), input: new Float64Array(size), output: new Float64Array(2 * size) };
  transforms.set(size, transform);
  return transform;
}

export function emptySpectrum(size: number): Spectrum {
  return { re: new Float64Array(size / 2 + 1), im: new Float64Array(size / 2 + 1) };
}

/** The DFT of `signal`, padded with zeros to `size`, a power of two. */
export function spectrumOf(signal: ArrayLike<number>, size: number): Spectrum {
  const { fft, input, output } = transformOf(size);
  input.fill(0, signal.length).set(signal);
  fft.realTransform(output, input);
  const spectrum = emptySpectrum(size);
  for (let k = 0; k <= size / 2; k++) {
    spectrum.re[k] = output[2 * k];
    spectrum.im[k] = output[2 * k + 1];
  }
  return spectrum;
}

/** The inverse DFT, by way of the Hartley transform, which is its own inverse and needs only a real FFT. */
export function signalOf({ re, im }: Spectrum): Float64Array {
  const half = re.length - 1;
  const size = 2 * half;
  const { fft, input, output } = transformOf(size);
  input[0] = re[0];
  input[half] = re[half];
  for (let k = 1; k < half; k++) {
    input[k] = re[k] - im[k];
    input[size - k] = re[k] + im[k];
  }
  fft.realTransform(output, input);
  const signal = new Float64Array(size);
  signal[0] = output[0] / size;
  signal[half] = output[size] / size;
  for (let n = 1; n < half; n++) {
    signal[n] = (output[2 * n] - output[2 * n + 1]) / size;
    signal[size - n] = (output[2 * n] + output[2 * n + 1]) / size;
  }
  return signal;
}

/** A frequency response, evaluated at the bins of a DFT. */
export function sampledSpectrum(at: (hz: number) => Complex, size: number, sampleRate: number): Spectrum {
  const spectrum = emptySpectrum(size);
  for (let k = 0; k <= size / 2; k++) {
    const value = at((k * sampleRate) / size);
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
