import { Complex } from '../dsp/complex.js';
import { unitVector, type Direction } from '../dsp/direction.js';
import { nextPowerOfTwo, truncated } from '../dsp/samples.js';
import { product, sampledSpectrum, signalOf, type Spectrum } from '../dsp/spectrum.js';
import { perEar, type Stereo } from '../dsp/stereo.js';
import { ROOM_SOUND_SPEED_M_PER_S } from './air.js';
import { pinna } from './pinna.js';
import { sphereScattering } from './sphere.js';

/** One source's impulse responses around a head that wears nothing. */
export interface Field {
  readonly openEar: Stereo;
  /** Where the outer microphone will sit: the head's cues without the pinna's. */
  readonly outer: Stereo;
}

export type Head = (direction: Direction) => Field;

/** The outer microphone is about 2 cm outside the pinna (Ranjan and Gan, section IV-B). */
export const OUTER_LEAD_S = 0.02 / ROOM_SOUND_SPEED_M_PER_S;

/** When the wave would reach the head's center: late enough for the near ear to be causal. */
const ARRIVAL_S = 0.001;
const RESPONSE_S = 0.005;
/** Above this share of the Nyquist frequency the response fades out, which keeps it from ringing. */
const FADE_FROM = 0.85;

/** A rigid sphere with an ear at each end of a diameter, and a pinna on each. Sources are plane waves. */
export function sphericalHead(radiusMm: number, sampleRate: number): Head {
  const taps = Math.round(RESPONSE_S * sampleRate);
  const size = nextPowerOfTwo(2 * taps);
  const muPerBin = (2 * Math.PI * sampleRate * radiusMm * 1e-3) / (size * ROOM_SOUND_SPEED_M_PER_S);
  const scattering = sphereScattering(Array.from({ length: size / 2 + 1 }, (_, bin) => bin * muPerBin));
  const arrivingAt = (delayS: number): Spectrum =>
    sampledSpectrum(
      (hz) => {
        const fade = Math.max(0, ((2 * hz) / sampleRate - FADE_FROM) / (1 - FADE_FROM));
        return Complex.polar(Math.cos((Math.PI / 2) * fade) ** 2, -2 * Math.PI * hz * delayS);
      },
      size,
      sampleRate,
    );
  const [atEar, atOuter] = [arrivingAt(ARRIVAL_S), arrivingAt(ARRIVAL_S - OUTER_LEAD_S)];

  return (direction) => {
    const [ahead, left, up] = unitVector(direction);
    const ears = perEar((ear) => {
      const outward = ear === 0 ? left : -left;
      const sphere = scattering(outward);
      const withPinna = product(sphere, sampledSpectrum(pinna([ahead, outward, up]), size, sampleRate));
      return {
        openEar: truncated(signalOf(product(withPinna, atEar)), taps),
        outer: truncated(signalOf(product(sphere, atOuter)), taps),
      };
    });
    return { openEar: perEar((ear) => ears[ear].openEar), outer: perEar((ear) => ears[ear].outer) };
  };
}
