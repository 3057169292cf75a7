import { Complex } from '../dsp/complex.js';
import { dbToGain } from '../dsp/decibels.js';
import { nextPowerOfTwo, truncated } from '../dsp/samples.js';
import { minimumPhase } from '../dsp/spectrum.js';

/** A frequency response. Models are written as analog ones, so they are the same at every sample rate. */
export type Response = (hz: number) => Complex;

/** A resonance, or with a negative gain a notch, of exactly `gainDb` at `centerHz`. */
export function bell(centerHz: number, gainDb: number, q: number): Response {
  const root = dbToGain(gainDb / 2);
  return (hz) => {
    const x = hz / centerHz;
    return new Complex(1 - x * x, (x * root) / q).over(new Complex(1 - x * x, x / (root * q)));
  };
}

/** First order: 0 dB at low frequencies, half of `gainDb` at `centerHz`, and all of it far above. */
export function highShelf(centerHz: number, gainDb: number): Response {
  const root = dbToGain(gainDb / 2);
  return (hz) => new Complex(1, (hz * root) / centerHz).over(new Complex(1, hz / (root * centerHz)));
}

export function lowPass(cornerHz: number, q: number): Response {
  return (hz) => new Complex(1).over(new Complex(1 - (hz / cornerHz) ** 2, hz / (cornerHz * q)));
}

export function highPass(cornerHz: number, q: number): Response {
  const low = lowPass(cornerHz, q);
  return (hz) => low(hz).scaled(-((hz / cornerHz) ** 2));
}

export function cascade(...responses: readonly Response[]): Response {
  return (hz) => responses.reduce((total, response) => total.times(response(hz)), new Complex(1));
}

/** The minimum-phase impulse response, `durationS` long, whose |H|² is `powerAt`. */
export function minimumPhaseResponse(
  powerAt: (hz: number) => number,
  durationS: number,
  sampleRate: number,
): Float32Array {
  const taps = Math.round(durationS * sampleRate);
  const size = nextPowerOfTwo(3 * taps);
  // The log of a zero at DC would smear over the whole cepstrum; a sixth of a bin is that bin's log-average.
  const power = new Float64Array(size / 2 + 1).map((_, k) =>
    powerAt((Math.max(k, 1 / 6) * sampleRate) / size),
  );
  return truncated(minimumPhase(power), taps);
}
