export const BANDS = 40;

/** The most that a probe, or the word at its strongest, boosts or cuts a band. */
export const MAX_GAIN_DB = 20;

/** One value for each band. */
export type BandValues = Float64Array;

/** Glasberg and Moore's equivalent rectangular bandwidth is 24.7 Hz times this. */
const widening = (hz: number): number => 1 + 0.00437 * hz;

/** Even on the ERB scale, between the ends that the SocialEQ data has. */
export const CENTERS_HZ: readonly number[] = Array.from({ length: BANDS }, (_, k) => {
  const [low, high] = [widening(20), widening(19682)];
  return (low * (high / low) ** (k / (BANDS - 1)) - 1) / 0.00437;
});

/**
 * Each band's response at `hz`: the magnitude of a fourth-order gammatone filter, over the sum of all forty.
 * With no phase, they add up to exactly 1.
 */
function bandShares(hz: number): BandValues {
  const shares = new Float64Array(BANDS);
  let sum = 0;
  for (let k = 0; k < BANDS; k++) {
    const detuning = (hz - CENTERS_HZ[k]) / (1.019 * 24.7 * widening(CENTERS_HZ[k]));
    const skirt = 1 + detuning * detuning;
    sum += shares[k] = 1 / (skirt * skirt);
  }
  for (let k = 0; k < BANDS; k++) shares[k] /= sum;
  return shares;
}

/** The linear gain of the summed bands, at any frequency. */
export function bankResponse(gainsDb: BandValues): (hz: number) => number {
  const gains = gainsDb.map((db) => 10 ** (db / 20));
  return (hz) => dot(gains, bandShares(hz));
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Zero mean and unit norm, so that the product of two shapes is their correlation. Zeros for a flat curve. */
export function shapeOf(curve: BandValues): BandValues {
  const mean = curve.reduce((a, b) => a + b) / curve.length;
  const centered = curve.map((value) => value - mean);
  const norm = Math.sqrt(dot(centered, centered));
  return centered.map((value) => (norm > 1e-12 ? value / norm : 0));
}
