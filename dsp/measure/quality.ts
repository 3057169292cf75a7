import { powerToDb } from '../decibels.js';
import { energy, peak } from '../samples.js';
import type { Excitation } from './excitation.js';

/** A response with the energies, on its own scale, of what else the measurement held. */
export interface Estimate {
  readonly response: Float32Array;
  readonly noise: number;
  /** 0 if it does not stand above the noise. */
  readonly distortion: number;
}

/** Float32 rounding, as a share of the energy. It keeps the ratios of a noiseless path finite. */
const ROUNDING = 1e-14;

/** Averages two recordings of one stimulus. Half their difference holds as much noise as their mean, and nothing else. */
export function estimateFromPair(
  excitation: Excitation,
  first: Float32Array,
  second: Float32Array,
): Estimate {
  const mean = excitation.analyze(first.map((value, n) => (value + second[n]) / 2));
  const noise = excitation.analyze(first.map((value, n) => (value - second[n]) / 2));
  const distortion = mean.residue > 2 * noise.residue ? mean.residue - noise.residue : 0;
  return { response: mean.response, noise: energy(noise.response), distortion };
}

/** The mean of aligned estimates. Noise averages out, and distortion does not. */
export function averaged(estimates: readonly Estimate[]): Estimate {
  const meanOf = (value: (estimate: Estimate) => number): number =>
    estimates.reduce((sum, estimate) => sum + value(estimate), 0) / estimates.length;
  return {
    response: estimates[0].response.map((_, n) => meanOf(({ response }) => response[n])),
    noise: meanOf(({ noise }) => noise) / estimates.length,
    distortion: meanOf(({ distortion }) => distortion),
  };
}

export function signalToNoiseDb({ response, noise }: Estimate): number {
  const total = energy(response);
  return powerToDb(Math.max(total - noise, 0) / (noise + ROUNDING * total));
}

/** Distortion over the linear response, across the whole band, if any can be told from the noise. */
export function distortionDb({ response, distortion }: Estimate): number | undefined {
  const share = distortion / energy(response);
  return share > 1e4 * ROUNDING ? powerToDb(share) : undefined;
}

/** Whether a recording is flat at full scale. A float recording may reach it, or pass it, unharmed. */
export function isClipped(samples: Float32Array): boolean {
  const top = peak(samples);
  return top > 0.99 && samples.reduce((count, value) => count + Number(Math.abs(value) === top), 0) > 8;
}
