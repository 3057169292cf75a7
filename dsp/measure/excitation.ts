import { energy } from '../samples.js';
import { mls } from '../signals/mls.js';
import { sweep, sweepRateS, type SweepOptions } from '../signals/sweep.js';
import { correlate } from '../spectrum.js';
import { circularDeconvolver } from './deconvolve.js';

export interface Analysis {
  readonly response: Float32Array;
  /** Energy, on the response's scale, at the times where only distortion and noise arrive. */
  readonly residue: number;
}

/** A stimulus, and the way back from its recording to an impulse response. */
export interface Excitation {
  readonly signal: Float32Array;
  /** How much of a recording `analyze` takes. */
  readonly frames: number;
  analyze(recording: Float32Array): Analysis;
}

const HARMONICS = [2, 3, 4, 5];
/** An even harmonic is a quarter turn out of phase, which spreads it to both sides of its time. */
const PRECURSOR = 32;

/** A sweep of amplitude `gain`, for a response that is over within `taps` of the recording's start. */
export function sweepExcitation(options: SweepOptions, gain: number, taps: number): Excitation {
  const signal = sweep(options).map((value) => gain * value);
  const frames = signal.length + taps;
  const deconvolve = circularDeconvolver(signal, frames);
  const earlyBy = (harmonic: number): number =>
    Math.round(sweepRateS(options) * Math.log(harmonic) * options.sampleRate);
  return {
    signal,
    frames,
    analyze(recording) {
      const full = deconvolve(recording);
      let residue = 0;
      for (const harmonic of HARMONICS) {
        const from = full.length - earlyBy(harmonic) - PRECURSOR;
        residue += energy(
          full.subarray(from, from + Math.min(taps, earlyBy(harmonic) - earlyBy(harmonic - 1))),
        );
      }
      return { response: new Float32Array(full.subarray(0, taps)), residue };
    },
  };
}

/** From one steady period: with φ the circular cross-correlation, h[k] = (φ[k] + Σφ)/(N + 1). */
export function mlsResponse(period: Float32Array, sequence: Float32Array): Float64Array {
  const twice = new Float32Array(2 * period.length);
  twice.set(period);
  twice.set(period, period.length);
  const phi = correlate(twice, sequence, sequence.length);
  const sum = phi.reduce((total, value) => total + value, 0);
  return phi.map((value) => (value + sum) / (sequence.length + 1));
}

/** Two periods of ±`gain`; the first only fills the path. A period must be at least twice `taps`. */
export function mlsExcitation(order: number, gain: number, taps: number): Excitation {
  const sequence = mls(order);
  const period = sequence.length;
  const signal = Float32Array.from({ length: 2 * period }, (_, n) => gain * sequence[n % period]);
  return {
    signal,
    frames: signal.length + taps,
    analyze(recording) {
      const full = mlsResponse(recording.subarray(period, 2 * period), sequence);
      // An input's offset adds one constant to every tap, and the tail should be zero.
      const offset = full.subarray(taps).reduce((total, value) => total + value, 0) / (period - taps);
      const level = Float32Array.from(full, (value) => (value - offset) / gain);
      // Distortion spreads over the whole period.
      return {
        response: level.slice(0, taps),
        residue: (energy(level.subarray(taps)) * period) / (period - taps),
      };
    },
  };
}
