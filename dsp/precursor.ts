import { energy, nextPowerOfTwo } from './samples.js';
import { minimumPhase, powerOf, product, signalOf, spectrumOf, type Spectrum } from './spectrum.js';

/** A precursor with a smaller share of the energy than this is at the level of float32 rounding. */
const NEGLIGIBLE = 1e-14;
const TOLERANCE_DB = 0.04;
/** Notches are judged down to 40 dB under the mean power, and corrected down to 90 dB. */
const JUDGED_DEPTH = 1e-4;
const CORRECTED_DEPTH = 1e-9;
/** Moving a narrow notch takes a long filter. The response may double in length for that while it is under this. */
const GROWTH_LIMIT_TAPS = 16384;
/** The correction fades out over this share of the band, just above it. */
const FADE = 0.05;

/**
 * Makes an interpolated response causal. Band-limited interpolation rings before the onset, and if the onset
 * is near time 0, cutting that off changes the gain by decibels.
 *
 * No causal filter has both the gain and the phase of such a response. This one has the gain, and the phase
 * at low frequencies; what error remains is in the phase toward the top of the band.
 *
 * @param full the response, with time 0 at index `lead`
 * @param band where the gain matters: from 0 to this share of Nyquist
 */
export function removePrecursor(full: Float32Array, lead: number, band: number): Float32Array {
  const meanPower = energy(full);
  if (energy(full.subarray(0, lead)) <= NEGLIGIBLE * meanPower) return full.slice(lead);
  const folded = foldPrecursor(full, lead, band);

  for (let taps = folded.length; ; taps *= 2) {
    const size = nextPowerOfTwo(taps + 3 * Math.min(taps, GROWTH_LIMIT_TAPS) + lead);
    const edge = (band * size) / 2;
    const wanted = powerOf(spectrumOf(full, size));
    const shortfall = (actual: Spectrum, depth: number): Float64Array =>
      powerOf(actual).map((power, k) => (wanted[k] + depth * meanPower) / (power + depth * meanPower));
    const isClose = (actual: Spectrum): boolean =>
      shortfall(actual, JUDGED_DEPTH).every(
        (ratio, k) => k > edge || Math.abs(10 * Math.log10(ratio)) < TOLERANCE_DB,
      );

    const spectrum = spectrumOf(folded, size);
    if (isClose(spectrum)) return folded;
    // Of all causal filters that make up the difference, the minimum-phase one delays least.
    const correction = minimumPhase(
      shortfall(spectrum, CORRECTED_DEPTH).map((ratio, k) => ratio ** fade(k / edge)),
    );
    const corrected = new Float32Array(
      signalOf(product(spectrum, spectrumOf(correction, size))).subarray(0, taps),
    );
    if (taps >= GROWTH_LIMIT_TAPS || isClose(spectrumOf(corrected, size))) return corrected;
  }
}

/** Replaces the precursor by two taps with the same sum and first moment, so the same gain and delay at 0 Hz. */
function foldPrecursor(full: Float32Array, lead: number, band: number): Float32Array {
  // Taps closer than the band resolves would be large, and loud above it.
  const spacing = Math.max(1, Math.floor(1 / band));
  const folded = full.slice(lead);
  let [sum, moment] = [0, 0];
  for (let n = 0; n < lead; n++) {
    sum += full[n];
    moment += ((n - lead) / spacing) * full[n];
  }
  folded[0] += sum - moment;
  folded[spacing] += moment;
  return folded;
}

/** 1 in the band, falling to 0 above it. */
function fade(shareOfBand: number): number {
  return Math.cos((Math.PI / 2) * Math.max(0, Math.min(1, (shareOfBand - 1) / FADE))) ** 2;
}
