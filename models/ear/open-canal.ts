import { shifted } from '../../dsp/samples.js';
import { SOUND_SPEED_M_PER_S } from '../air.js';
import { minimumPhaseResponse, type Response } from '../sections.js';
import { earAtPlane, type EarModel } from './canal.js';
import { opening, throughTubes, withSeries, type Tube } from './circuit.js';

/** The stretch before the first bend, which an ear tip fills: the adult means of Voss et al. (2025). */
const UNDER_THE_TIP: Tube = { lengthMm: 5.3, areaMm2: 64.5 };
const RESPONSE_S = 0.01;

/** The whole canal of an ear that was described from an insert's tip. */
export function withoutTip(ear: EarModel): EarModel {
  const { lengthMm, areaMm2 } = UNDER_THE_TIP;
  return earAtPlane((hz) => throughTubes(ear.at(hz), [UNDER_THE_TIP], hz), ear.lengthMm + lengthMm, areaMm2);
}

/** Drum pressure over the pressure at the blocked entrance, which drives the canal through its radiation impedance. */
export function openCanal(ear: EarModel): Response {
  return (hz) => withSeries(ear.at(hz), opening(hz, ear.mouthAreaMm2)).pressure.inverse();
}

export function travelSamples(lengthMm: number, sampleRate: number): number {
  return Math.round((lengthMm * 1e-3 * sampleRate) / SOUND_SPEED_M_PER_S);
}

export function openCanalResponse(ear: EarModel, sampleRate: number): Float32Array {
  const response = openCanal(ear);
  const shape = minimumPhaseResponse((hz) => response(hz).power(), RESPONSE_S, sampleRate);
  return shifted(shape, travelSamples(ear.lengthMm, sampleRate));
}
