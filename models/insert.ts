import { Complex } from '../dsp/complex.js';
import { dbToGain } from '../dsp/decibels.js';
import { shifted } from '../dsp/samples.js';
import { BULK_MODULUS_PA } from './air.js';
import type { EarModel } from './ear/canal.js';
import { hole, series, throughTubes, withShunt, type Plane } from './ear/circuit.js';
import { travelSamples } from './ear/open-canal.js';
import { bell, cascade, lowPass, minimumPhaseResponse } from './sections.js';

/** The dimensions on an earpiece's data sheet. */
export interface Earpiece {
  readonly nozzleRadiusMm: number;
  readonly nozzleLengthMm: number;
  /** The air behind the nozzle, where the driver and the inner microphone sit. */
  readonly frontVolumeCm3: number;
}

export const NOMINAL_EARPIECE: Earpiece = { nozzleRadiusMm: 1.75, nozzleLengthMm: 4, frontVolumeCm3: 0.1 };
export const NOMINAL_LEAK_RADIUS_MM = 0.12;

const LEAK_LENGTH_MM = 5;
/** Outside sound shakes the whole earpiece, sealed or not, which moves as much air as this volume would yield. */
const SHAKING_M3 = 0.05e-6;
/** Above its resonance on the soft tip, the earpiece's mass holds it still. */
const SHAKING_SHAPE = lowPass(3000, 0.7);
/** Drive to pressure in the bass, in this volume of air. Above 0 dB, so that loud music leaves the driver headroom. */
const SENSITIVITY = { db: 10, volumeM3: 1.7e-6 };
const ARMATURE_SHAPE = cascade(lowPass(2500, 1.8), bell(6000, 4, 1.5));
/** From the outer microphone, past the tip. */
const LEAK_PATH_MM = 15;
const RESPONSE_S = 0.04;

/** A synthetic balanced armature, in Norton form: a flow for a drive of 1, beside an admittance far below an ear's. */
export function armature(hz: number): { flow: Complex; admittance: Complex } {
  const displacement = (dbToGain(SENSITIVITY.db) * SENSITIVITY.volumeM3) / BULK_MODULUS_PA;
  return {
    flow: ARMATURE_SHAPE(hz).times(new Complex(0, 2 * Math.PI * hz * displacement)),
    admittance: series(hz, 3e8, 0, 0.02e-6 / BULK_MODULUS_PA).inverse(),
  };
}

/** Pressures for a drive of 1, and for a pressure of 1 at the outer microphone. */
export interface InsertTransfers {
  readonly driverToInner: Complex;
  readonly driverToDrum: Complex;
  readonly outerToInner: Complex;
  readonly outerToDrum: Complex;
}

/**
 * An insert at one frequency: armature and microphone in the front volume, then the nozzle, then the ear, with the
 * leak as a shunt at the tip. Returns a function of ear and leak, so that a fit can share the rest.
 */
export function insertAt(
  hz: number,
  { nozzleRadiusMm, nozzleLengthMm, frontVolumeCm3 }: Earpiece,
): (ear: Plane, leakRadiusMm: number) => InsertTransfers {
  const air = (volumeM3: number): Complex => new Complex(0, (2 * Math.PI * hz * volumeM3) / BULK_MODULUS_PA);
  const source = armature(hz);
  const behind = air(frontVolumeCm3 * 1e-6).plus(source.admittance);
  const nozzle = [
    { lengthMm: nozzleLengthMm + 0.6 * nozzleRadiusMm, areaMm2: Math.PI * nozzleRadiusMm ** 2 },
  ];
  const fromMicrophone = throughTubes({ pressure: new Complex(1), flow: behind }, nozzle, hz);
  const nozzleAdmittance = fromMicrophone.flow.over(fromMicrophone.pressure);
  const shaking = air(SHAKING_M3).times(SHAKING_SHAPE(hz));

  return (ear, leakRadiusMm) => {
    const leak = leakRadiusMm > 0 ? hole(hz, leakRadiusMm, LEAK_LENGTH_MM).inverse() : new Complex(0);
    // Flow that must enter at the tip, and so by reciprocity at the driver, for a pressure of 1 at the drum.
    const atTip = withShunt(ear, leak);
    const tipFlow = withShunt(atTip, nozzleAdmittance).flow;
    const driverToDrum = source.flow.over(tipFlow.times(fromMicrophone.pressure));
    const outerToDrum = leak.plus(shaking).over(tipFlow);
    return {
      driverToDrum,
      driverToInner: driverToDrum.times(throughTubes(atTip, nozzle, hz).pressure),
      outerToDrum,
      outerToInner: outerToDrum.times(ear.pressure).over(fromMicrophone.pressure),
    };
  };
}

/**
 * The insert's paths as impulse responses. Each is made causal as the minimum-phase response of its magnitude,
 * plus its travel time, since the eardrum model's phase is empirical.
 */
export function seatInsert(
  earpiece: Earpiece,
  ear: EarModel,
  leakRadiusMm: number,
  sampleRate: number,
): Record<keyof InsertTransfers, Float32Array> {
  const known = new Map<number, InsertTransfers>();
  const path = (name: keyof InsertTransfers, travelMm: number): Float32Array => {
    const powerAt = (hz: number): number => {
      // A copy: if the originals lived long, V8 would make all later ones old, and a fit makes millions.
      if (!known.has(hz)) known.set(hz, { ...insertAt(hz, earpiece)(ear.at(hz), leakRadiusMm) });
      return known.get(hz)![name].power();
    };
    return shifted(
      minimumPhaseResponse(powerAt, RESPONSE_S, sampleRate),
      travelSamples(travelMm, sampleRate),
    );
  };
  return {
    driverToInner: path('driverToInner', 0),
    driverToDrum: path('driverToDrum', earpiece.nozzleLengthMm + ear.lengthMm),
    outerToInner: path('outerToInner', LEAK_PATH_MM + earpiece.nozzleLengthMm),
    outerToDrum: path('outerToDrum', LEAK_PATH_MM + ear.lengthMm),
  };
}
