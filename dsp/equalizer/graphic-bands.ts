import { dbToGain } from '../decibels.js';
import type { Biquad } from './biquad.js';

/** The third-octave centers of Liski and Välimäki's in-ear equalizer. */
export const GRAPHIC_CENTERS_HZ: readonly number[] = [
  19.5, 24.6, 31, 39.1, 49.2, 62, 78.1, 98.4, 124, 156, 197, 248, 313, 394, 496, 625, 787, 992, 1250, 1575,
  1984, 2500, 3150, 3969, 5000, 6300, 7937, 10000, 12599, 15874, 20000,
];

/** Just above 20 kHz at 44.1 kHz. A band is pinned to 0 dB at Nyquist, so one that is nearer shrinks to a spike. */
const HIGHEST_CENTER_PER_RATE = 0.46;

/** A band's gain at its edges, in dB, as a share of its gain at the center. */
const EDGE_SHARE = 0.4;

/** In radians per sample. */
export interface GraphicBand {
  readonly center: number;
  readonly width: number;
}

/**
 * The bands that fit below Nyquist, from the lowest. Each has its lower edge at the center below it;
 * the bilinear transform then decides the upper edge.
 */
export function graphicBands(sampleRate: number): GraphicBand[] {
  return GRAPHIC_CENTERS_HZ.filter((hz) => hz <= HIGHEST_CENTER_PER_RATE * sampleRate).map((hz) => {
    const center = (2 * Math.PI * hz) / sampleRate;
    const lower = center / Math.cbrt(2);
    const upper = 2 * Math.atan(Math.tan(center / 2) ** 2 / Math.tan(lower / 2));
    return { center, width: upper - lower };
  });
}

/**
 * H = (1 + Gβ − 2cos ω_c z⁻¹ + (1 − Gβ)z⁻²) / (1 + β − 2cos ω_c z⁻¹ + (1 − β)z⁻²),
 * with β = tan(B/2)·√((G_B² − 1)/(G² − G_B²)) for a width B between edges of gain G_B.
 */
export function bandBiquad({ center, width }: GraphicBand, gainDb: number): Biquad {
  // The ratio is 0/0 at 0 dB, but has a limit there.
  const logPower = (Math.LN10 / 10) * (Math.abs(gainDb) < 1e-9 ? 1e-9 : gainDb);
  const edge = Math.expm1(EDGE_SHARE * logPower);
  const beta = Math.tan(width / 2) * Math.sqrt(edge / (Math.expm1(logPower) - edge));
  const [a0, gainBeta] = [1 + beta, dbToGain(gainDb) * beta];
  const a1 = (-2 * Math.cos(center)) / a0;
  return { b0: (1 + gainBeta) / a0, b1: a1, b2: (1 - gainBeta) / a0, a1, a2: (1 - beta) / a0 };
}

/** One NaN would stay in a running filter for good. */
export function checkGains(gainsDb: readonly number[]): void {
  if (gainsDb.length !== GRAPHIC_CENTERS_HZ.length || !gainsDb.every(Number.isFinite)) {
    throw new RangeError(`Expected ${GRAPHIC_CENTERS_HZ.length} finite gains, found [${gainsDb.join(', ')}]`);
  }
}
