import { levelAt, type LevelTable } from '../dsp/bands.js';
import { dbToPower } from '../dsp/decibels.js';
import type { Random } from '../dsp/random.js';
import { shifted } from '../dsp/samples.js';
import { ROOM_SOUND_SPEED_M_PER_S } from './air.js';
import { OUTER_LEAD_S } from './head.js';
import { bell, cascade, highPass, lowPass, minimumPhaseResponse, type Response } from './sections.js';

export type CupType = 'open' | 'closed';

/** Synthetic tables, drawn through the ranges that Ranjan and Gan report in section III. */
const ISOLATION_DB: Record<CupType, LevelTable> = {
  open: [
    [1000, 0],
    [1500, -1],
    [4000, -10],
    [8000, -13],
    [16000, -14],
  ],
  closed: [
    [50, -10],
    [300, -11],
    [1500, -15],
    [6000, -30],
  ],
};

/** Synthetic drivers. `spread` scales how much a seating changes them: a closed cup depends on its seal. */
const DRIVERS: Record<CupType, { bassCornerHz: number; bassBumpDb: number; spread: number }> = {
  open: { bassCornerHz: 45, bassBumpDb: 1, spread: 1 },
  closed: { bassCornerHz: 35, bassBumpDb: 3, spread: 2 },
};

/** Inner microphone over drive near 500 Hz. Above 0 dB, so that loud music leaves the driver headroom. */
const SENSITIVITY_DB = 10;
const DRIVER_TO_EAR_S = 0.01 / ROOM_SOUND_SPEED_M_PER_S;
const ISOLATION_S = 0.01;
const DRIVER_S = 0.04;

/** What the cup does to sound from outside, the same for all directions. */
export function cupIsolation(type: CupType, sampleRate: number): Float32Array {
  return minimumPhaseResponse((hz) => dbToPower(levelAt(ISOLATION_DB[type], hz)), ISOLATION_S, sampleRate);
}

/** One seating of the driver: the seal moves the bass, and the cup's place on the pinna moves the notches. */
function seatedDriver(type: CupType, random: Random): Response {
  const { bassCornerHz, bassBumpDb, spread } = DRIVERS[type];
  const near = (hz: number, share: number): number => hz * Math.exp(spread * share * random.normal());
  const about = (db: number, sdDb: number): number => db + spread * sdDb * random.normal();
  return cascade(
    highPass(near(bassCornerHz, 0.08), 0.65),
    bell(120, about(bassBumpDb, 0.4), 0.6),
    bell(near(3200, 0.01), about(4, 0.3), 1.2),
    bell(near(5800, 0.015), about(6, 0.5), 2),
    bell(near(9200, 0.03), about(-10, 1.5), 2.5),
    bell(near(13500, 0.03), about(-8, 1.5), 3),
    lowPass(19000, 0.7),
  );
}

/** The driver's paths for one ear and one seating. `leakDb` is outer over inner microphone, above the bass. */
export function seatCup(
  type: CupType,
  leakDb: number,
  random: Random,
  sampleRate: number,
): { toInner: Float32Array; toOuter: Float32Array } {
  const driver = seatedDriver(type, random);
  const path = (response: Response, gainDb: number, delayS: number): Float32Array => {
    const gain = dbToPower(SENSITIVITY_DB + gainDb);
    const shape = minimumPhaseResponse((hz) => gain * response(hz).power(), DRIVER_S, sampleRate);
    return shifted(shape, Math.round(delayS * sampleRate));
  };
  return {
    toInner: path(driver, 0, DRIVER_TO_EAR_S),
    // A small source radiates little bass.
    toOuter: path(cascade(driver, highPass(200, 0.5)), leakDb, DRIVER_TO_EAR_S + OUTER_LEAD_S),
  };
}
