import { bandCentersHz } from '../bands.js';
import { type Band, parametricDbAt } from './parametric.js';

/** To the precision that equalizer files hold. Adding 0 turns −0 into 0. */
export function roundedBand({ type, frequencyHz, gainDb, q }: Band): Band {
  return {
    type,
    frequencyHz: Math.round(frequencyHz),
    gainDb: Math.round(10 * gainDb) / 10 + 0,
    q: Math.round(100 * q) / 100,
  };
}

/** The highest level of the bands together, from 0 Hz to Nyquist. */
export function highestLevel(bands: readonly Band[], sampleRate: number): { hz: number; db: number } {
  const dbAt = parametricDbAt({ preampDb: 0, bands }, sampleRate);
  const centersHz = bands.map((band) => band.frequencyHz);
  let highest = { hz: 0, db: dbAt(0) };
  for (const hz of [...bandCentersHz(96, 5, sampleRate / 2), ...centersHz, sampleRate / 2]) {
    const db = dbAt(hz);
    if (db > highest.db) highest = { hz, db };
  }
  return highest;
}

/** The preamp, in tenths of a dB, with which no tone comes out louder than it went in. */
export function preampDbFor(bands: readonly Band[], sampleRate: number): number {
  const { db } = highestLevel(bands, sampleRate);
  // The margin covers a maximum between the frequencies tried, and an FIR's cut tail.
  return db < 1e-6 ? 0 : -Math.ceil(10 * (db + 0.02)) / 10;
}

/** Rounds the bands, takes back what boost exceeds the limit, and drops those that do nothing. */
export function writtenBands(exact: readonly Band[], sampleRate: number, maxBoostDb = Infinity): Band[] {
  const bands = exact.map(roundedBand);
  for (;;) {
    const { hz, db } = highestLevel(bands, sampleRate);
    if (!(db > maxBoostDb + 1e-6)) break;
    const shares = bands.map((band) => parametricDbAt({ preampDb: 0, bands: [band] }, sampleRate)(hz));
    const k = shares.indexOf(Math.max(...shares));
    // Toward 0 dB, which must end; a cutting shelf can overshoot too.
    bands[k] = roundedBand({ ...bands[k], gainDb: bands[k].gainDb - 0.1 * Math.sign(bands[k].gainDb) });
  }
  return bands.filter((band) => band.gainDb !== 0).sort((a, b) => a.frequencyHz - b.frequencyHz);
}
