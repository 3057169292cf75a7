import { powerToDb } from '../decibels.js';
import { type Biquad, cascadePowerAt } from './biquad.js';

/** A shelf's frequency is its center, where it has half its gain in dB. */
export interface Band {
  readonly type: 'peak' | 'low-shelf' | 'high-shelf';
  readonly frequencyHz: number;
  readonly gainDb: number;
  readonly q: number;
}

export interface ParametricEqualizer {
  readonly preampDb: number;
  readonly bands: readonly Band[];
}

/** From Bristow-Johnson's Audio EQ Cookbook, with A = 10^(gain/40) and α = sin ω / 2Q. Valid below Nyquist. */
export function biquadOf({ type, frequencyHz, gainDb, q }: Band, sampleRate: number): Biquad {
  const omega = (2 * Math.PI * frequencyHz) / sampleRate;
  const a = 10 ** (gainDb / 40);
  const alpha = Math.sin(omega) / (2 * q);
  if (type === 'peak') {
    const a0 = 1 + alpha / a;
    const a1 = (-2 * Math.cos(omega)) / a0;
    return { b0: (1 + alpha * a) / a0, b1: a1, b2: (1 - alpha * a) / a0, a1, a2: (1 - alpha / a) / a0 };
  }
  // A high shelf is a low shelf mirrored about a quarter of the rate: z → −z.
  const sign = type === 'low-shelf' ? 1 : -1;
  const cos = sign * Math.cos(omega);
  const slope = 2 * Math.sqrt(a) * alpha;
  const a0 = a + 1 + (a - 1) * cos + slope;
  return {
    b0: (a * (a + 1 - (a - 1) * cos + slope)) / a0,
    b1: (2 * sign * a * (a - 1 - (a + 1) * cos)) / a0,
    b2: (a * (a + 1 - (a - 1) * cos - slope)) / a0,
    a1: (-2 * sign * (a - 1 + (a + 1) * cos)) / a0,
    a2: (a + 1 + (a - 1) * cos - slope) / a0,
  };
}

/** The level in dB, with the preamp, as a function of frequency. */
export function parametricDbAt(equalizer: ParametricEqualizer, sampleRate: number): (hz: number) => number {
  const biquads = equalizer.bands.map((band) => biquadOf(band, sampleRate));
  const powerAt = cascadePowerAt(biquads, sampleRate);
  return (hz) => equalizer.preampDb + powerToDb(powerAt(hz));
}
