import { dbToPower, powerToDb } from '../../dsp/decibels.js';
import { EXCITED } from '../../dsp/metrics/spectral-distortion.js';
import { type Pair, perEar } from '../../dsp/stereo.js';
import type { FrequencyCurve, LevelsDb, RunCurves } from '../curves.js';

/** A curve in third octaves. Band k is at 1 kHz·2^(k/3). */
export interface Profile {
  readonly firstBand: number;
  readonly db: Pair<LevelsDb>;
}

export type ProfileName = keyof typeof PROFILES;
export type RunProfiles = { readonly [Name in ProfileName]?: Profile };

/** Levels are rounded to whole steps, so that a study can count them instead of keeping them. */
export const STEPS_PER_DB = 100;
const LIMIT_DB = 200;
/** 100 Hz to 16 kHz, as for spectral distortion. */
const [FIRST_SPECTRUM_BAND, LAST_SPECTRUM_BAND] = [-10, 12];
/** A point this close to the edge between two bands counts half in each. */
const ON_EDGE = 1e-6;

const bandOf = (hz: number): number => Math.round(3 * Math.log2(hz / 1000));
export const bandCenterHz = (band: number): number => 1000 * 2 ** (band / 3);

/** The mean power of the curve's points in each band. Higher points stand for more hertz, and weigh more. */
function inThirds({ frequencyHz, db }: FrequencyCurve, lowest = -Infinity, highest = Infinity): Profile {
  const firstBand = Math.max(lowest, bandOf(frequencyHz[0]));
  const length = Math.min(highest, bandOf(frequencyHz.at(-1)!)) - firstBand + 1;
  const thirds = frequencyHz.map((hz) => 3 * Math.log2(hz / 1000));
  const level = (levels: LevelsDb, band: number): number | null => {
    let [power, weight] = [0, 0];
    levels.forEach((value, i) => {
      const beyondEdge = Math.abs(thirds[i] - band) - 0.5;
      if (value === null || beyondEdge > ON_EDGE) return;
      const share = beyondEdge > -ON_EDGE ? frequencyHz[i] / 2 : frequencyHz[i];
      power += share * dbToPower(value);
      weight += share;
    });
    return power > 0 ? powerToDb(power / weight) : null;
  };
  return { firstBand, db: perEar((ear) => Array.from({ length }, (_, k) => level(db[ear], firstBand + k))) };
}

function minus(a: Profile, b: Profile): Profile {
  const difference = (x: number | null, y: number | null): number | null =>
    x === null || y === null ? null : x - y;
  return { ...a, db: perEar((ear) => a.db[ear].map((value, k) => difference(value, b.db[ear][k]))) };
}

/** Where the program has no energy, the ratio would be one of two noises. */
function overDesired(curve: FrequencyCurve, desired: FrequencyCurve): Profile {
  const [levels, reference] = [curve, desired].map((c) =>
    inThirds(c, FIRST_SPECTRUM_BAND, LAST_SPECTRUM_BAND),
  );
  const db = perEar((ear) => {
    const floorDb = Math.max(...reference.db[ear].map((value) => value ?? -Infinity)) + powerToDb(EXCITED);
    return reference.db[ear].map((value) => (value !== null && value > floorDb ? value : null));
  });
  return minus(levels, { ...reference, db });
}

const PROFILES = {
  targetError: ({ eardrum }: RunCurves) =>
    eardrum && minus(inThirds(eardrum.equalized), inThirds(eardrum.target)),
  estimateError: ({ eardrum }: RunCurves) =>
    eardrum && minus(inThirds(eardrum.estimate), inThirds(eardrum.unequalized)),
  unequalized: ({ eardrum }: RunCurves) => eardrum && inThirds(eardrum.unequalized),
  reproduced: ({ spectra }: RunCurves) => spectra && overDesired(spectra.reproduced, spectra.desired),
  error: ({ spectra }: RunCurves) => spectra && overDesired(spectra.error, spectra.desired),
  insertionGain: ({ insertionGain }: RunCurves) => insertionGain && inThirds(insertionGain),
};

export const PROFILE_NAMES = Object.keys(PROFILES) as ProfileName[];

function rounded(db: number | null): number | null {
  if (db === null || Number.isNaN(db)) return null;
  // Adding 0 turns −0, which JSON cannot hold, into 0.
  return Math.round(Math.max(-LIMIT_DB, Math.min(LIMIT_DB, db)) * STEPS_PER_DB) / STEPS_PER_DB + 0;
}

/** The few small curves that a trial keeps, for a study's percentile bands. They survive a trip through JSON. */
export function profilesOf(curves: RunCurves): RunProfiles {
  return Object.fromEntries(
    PROFILE_NAMES.flatMap((name) => {
      const profile = PROFILES[name](curves);
      return profile ? [[name, { ...profile, db: perEar((ear) => profile.db[ear].map(rounded)) }]] : [];
    }),
  );
}
