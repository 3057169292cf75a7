import { map, tap, type MonoTypeOperatorFunction } from 'rxjs';
import { dbToGain } from '../../dsp/decibels.js';
import type { Random } from '../../dsp/random.js';
import { add } from '../../dsp/samples.js';
import { EARS, silence, type Stereo } from '../../dsp/stereo.js';
import type { SourceBlock } from '../plant.js';
import { SwitchedPath, type Stage } from './switched-path.js';

/** The sources' block, and the drive block that was written one block earlier. */
export type Excitation = [sources: SourceBlock, drive: Stereo];

/** The driver is linear up to this share of its limit: 3 dB below. */
export const LINEAR_SHARE = Math.SQRT1_2;
/** A headset slides to its new place in this time. */
export const RESEAT_S = 0.005;

/** Linear up to the knee, then a tanh curve that approaches `limitDb` dBFS. */
export function saturate(limitDb: number, frames: number): MonoTypeOperatorFunction<Stereo> {
  const knee = LINEAR_SHARE * dbToGain(limitDb);
  const room = dbToGain(limitDb) - knee;
  const output = silence(frames);
  return map((drive) => {
    for (const ear of EARS) bend(drive[ear], output[ear], knee, room);
    return output;
  });
}

function bend(from: Float32Array, to: Float32Array, knee: number, room: number): void {
  for (let n = 0; n < to.length; n++) {
    const x = from[n];
    to[n] = Math.abs(x) <= knee ? x : Math.sign(x) * (knee + room * Math.tanh((Math.abs(x) - knee) / room));
  }
}

export interface Route {
  /** The drivers, each to its own side, or the number of a loudspeaker. */
  readonly from: 'drive' | number;
  readonly stages: readonly Stage[];
  readonly delaySamples: number;
  readonly to: Stereo;
}

/** Carries sound along each route, and adds it to what is already at the far end. */
export function propagate(
  routes: readonly Route[],
  sampleRate: number,
): MonoTypeOperatorFunction<Excitation> {
  const lanes = routes.flatMap(({ from, stages, delaySamples, to }) =>
    EARS.map((ear) => ({
      from,
      ear,
      to: to[ear],
      path: new SwitchedPath(stages, ear, delaySamples, Math.round(RESEAT_S * sampleRate), to[ear].length),
    })),
  );
  return tap(([{ start, frames, loudspeakers }, drive]) => {
    for (const { from, ear, to, path } of lanes)
      path.addTo(from === 'drive' ? drive[ear] : loudspeakers[from], to, start, frames);
  });
}

export function mix(sound: Stereo, into: Stereo): MonoTypeOperatorFunction<Excitation> {
  return tap(([{ frames }]) => {
    for (const ear of EARS) add(sound[ear], 0, into[ear], 0, frames);
  });
}

export function microphoneNoise(
  noiseDb: number,
  streams: readonly Random[],
  into: Stereo,
): MonoTypeOperatorFunction<Excitation> {
  const gain = dbToGain(noiseDb);
  return tap(() => {
    for (const ear of EARS) streams[ear].addNoise(into[ear], gain);
  });
}
