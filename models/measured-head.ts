import { bandCentersHz, levelAt, responseBandPowers } from '../dsp/bands.js';
import { dbToPower, powerToDb } from '../dsp/decibels.js';
import { energy, onset, truncated } from '../dsp/samples.js';
import { perEar, type Stereo } from '../dsp/stereo.js';
import { OUTER_LEAD_S, type Field } from './head.js';
import { bell, minimumPhaseResponse } from './sections.js';

/** Where a head's microphones sat. At the drum, the responses include the ear canal. */
export type MeasuredAt = 'entrance' | 'drum';

/** Sound within this time of the onset is direct; the rest is the room's. */
const DIRECT_S = 0.005;
/** An open canal's quarter-wave resonance, as wide as octave smoothing leaves it. Synthetic. */
export const SMOOTHED_CANAL = bell(2900, 12, 0.9);

/** The direct sound with its magnitude smoothed over an octave, which fills pinna notches, and a little early. */
function outerResponse(openEar: Float32Array, measuredAt: MeasuredAt, sampleRate: number): Float32Array {
  if (energy(openEar) === 0) return openEar;
  const start = onset(openEar);
  const lead = Math.min(start, Math.round(OUTER_LEAD_S * sampleRate));
  const directTaps = Math.round(DIRECT_S * sampleRate);
  const direct = truncated(openEar, start + directTaps, directTaps >> 2);

  const centersHz = bandCentersHz(6, 40, sampleRate / 2);
  const smoothed = responseBandPowers(direct, sampleRate, centersHz, 1);
  const table = centersHz.map((hz, band) => [hz, powerToDb(smoothed[band] + 1e-30)] as const);
  const canalPower = (hz: number): number => (measuredAt === 'drum' ? SMOOTHED_CANAL(hz).power() : 1);

  const outer = new Float32Array(Math.max(openEar.length, start + directTaps));
  outer.set(
    minimumPhaseResponse((hz) => dbToPower(levelAt(table, hz)) / canalPower(hz), DIRECT_S, sampleRate),
    start - lead,
  );
  for (let n = start; n < openEar.length; n++)
    outer[n - lead] += openEar[n] - (n < direct.length ? direct[n] : 0);
  return outer;
}

/** The field around a measured head. Nobody measured its outer microphone, so that path is derived. */
export function measuredField(openEar: Stereo, measuredAt: MeasuredAt, sampleRate: number): Field {
  return { openEar, outer: perEar((ear) => outerResponse(openEar[ear], measuredAt, sampleRate)) };
}
