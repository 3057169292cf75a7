import { convolve } from '../dsp/spectrum.js';
import { perEar } from '../dsp/stereo.js';
import type { Field } from './head.js';
import { highPass, minimumPhaseResponse } from './sections.js';

/** Synthetic: a small studio monitor. */
const ROLL_OFF = highPass(55, Math.SQRT1_2);
const RESPONSE_S = 0.03;

/**
 * Gives the modeled head's plane waves the bass limit of a loudspeaker, which measured responses already have.
 * Without it a target would ask the headset for sound down to 0 Hz.
 */
export function fromLoudspeaker(sampleRate: number): (field: Field) => Field {
  const response = minimumPhaseResponse((hz) => ROLL_OFF(hz).power(), RESPONSE_S, sampleRate);
  return ({ openEar, outer }) => ({
    openEar: perEar((ear) => convolve(openEar[ear], response)),
    outer: perEar((ear) => convolve(outer[ear], response)),
  });
}
