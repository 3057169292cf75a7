import { dbToGain } from '../../dsp/decibels.js';
import { mlsExcitation, sweepExcitation, type Excitation } from '../../dsp/measure/excitation.js';
import type { Rig } from '../rig.js';

export interface Stimuli {
  readonly method: 'sweep' | 'mls';
  /** The peak, in dBFS. */
  readonly levelDb: number;
  /** Roughly: a sweep is rounded to stay synchronized, and an MLS period to a power of two. */
  readonly durationS: number;
  /** How much of each response is kept. */
  readonly responseS: { readonly drivers: number; readonly loudspeakers: number };
}

/** Responses are analyzed from this many samples before the latency. */
export const MARGIN = 512;
export const MAX_LATENCY_S = 0.5;

/** Well under the ceiling, and low enough for a path that resonates by 20 dB. */
export function defaultStimuli({ maxLevelDb }: Rig): Stimuli {
  return {
    method: 'sweep',
    levelDb: Math.min(-26, maxLevelDb - 6),
    durationS: 0.8,
    responseS: { drivers: 0.1, loudspeakers: 0.3 },
  };
}

/** Its response is `MARGIN` samples longer than `responseS`. */
export function excitationFor(
  { method, levelDb, durationS }: Stimuli,
  responseS: number,
  sampleRate: number,
): Excitation {
  const [gain, taps] = [dbToGain(levelDb), MARGIN + Math.round(responseS * sampleRate)];
  if (method === 'sweep')
    return sweepExcitation({ startHz: 10, endHz: sampleRate / 2, durationS, sampleRate }, gain, taps);
  const order = Math.max(
    Math.round(Math.log2((durationS * sampleRate) / 2)),
    Math.ceil(Math.log2(2 * taps + 1)),
  );
  return mlsExcitation(order, gain, taps);
}

/** A short sweep, with room after it for any latency. */
export function probeFor({ sampleRate, blockSamples }: Rig, levelDb: number): Excitation {
  const taps = Math.round(MAX_LATENCY_S * sampleRate) + 4 * blockSamples;
  return sweepExcitation(
    { startHz: 40, endHz: sampleRate / 2, durationS: 0.3, sampleRate },
    dbToGain(levelDb),
    taps,
  );
}
