import type { DrumMapping } from '../../dsp/controllers/in-ear/drum-mapping.js';
import { powerToDb } from '../../dsp/decibels.js';
import { mean } from '../../dsp/samples.js';
import { armature, insertAt, NOMINAL_LEAK_RADIUS_MM, type Earpiece } from '../insert.js';
import { bell } from '../sections.js';
import { AVERAGE_CANAL, canal, closedTubeResonanceHz, eardrum, shapedTubes } from './canal.js';

/** The paper averages two dummy heads, and gives the outcome only as a figure. These stand in for them. */
const NOMINAL_EARS = [0.9, 1, 1.1].map((size) => {
  const { lengthMm, areaMm2 } = AVERAGE_CANAL;
  return canal(
    shapedTubes({ ...AVERAGE_CANAL, lengthMm: size * lengthMm, areaMm2: size ** 2 * areaMm2 }),
    eardrum(),
  );
});

const SHAPE_UP_TO_HZ = 5000;
const MINIMUM_ABOVE_HZ = 4500;
/** A dip must be this deep on both sides to count as the standing wave's. */
const PROMINENCE_DB = 1.5;
const PEAK = { gainDb: 12, q: 5 };

/** Drum minus microphone for an average ear, without the canal's own resonance. */
function defaultShapeDb(hz: number, earpiece: Earpiece): number {
  const atHz = Math.min(hz, SHAPE_UP_TO_HZ);
  const transfers = NOMINAL_EARS.map((ear) => insertAt(atHz, earpiece)(ear.at(atHz), NOMINAL_LEAK_RADIUS_MM));
  const shapeDb = mean(
    transfers.map(({ driverToDrum, driverToInner }) =>
      powerToDb(driverToDrum.power() / driverToInner.power()),
    ),
  );
  return shapeDb - 20 * Math.log10(hz / atHz);
}

/** The first clear minimum above 4.5 kHz, placed between points by a parabola. */
function firstMinimumHz(frequencyHz: readonly number[], levelDb: readonly number[]): number | undefined {
  let [highestDb, lowest] = [-Infinity, -1];
  for (const [k, db] of levelDb.entries()) {
    if (frequencyHz[k] < MINIMUM_ABOVE_HZ) continue;
    if (lowest < 0 ? db < highestDb - PROMINENCE_DB : db < levelDb[lowest]) lowest = k;
    highestDb = Math.max(highestDb, db);
    if (lowest < 0 || db < levelDb[lowest] + PROMINENCE_DB) continue;
    const [before, at, after] = levelDb.slice(lowest - 1);
    const offset = (before - after) / (2 * (before - 2 * at + after));
    return frequencyHz[lowest] + (offset * (frequencyHz[lowest + 1] - frequencyHz[lowest - 1])) / 2;
  }
  return undefined;
}

/** The in-ear paper's ear-canal model: a default shape, plus a peak where the microphone has its minimum. */
export function paperMapping(earpiece: Earpiece, frequencyHz: readonly number[]): DrumMapping {
  const shapeDb = frequencyHz.map((hz) => defaultShapeDb(hz, earpiece));
  // The armature's own resonances would pull the minimum aside.
  const sourceDb = frequencyHz.map((hz) => powerToDb(armature(hz).flow.power() / hz ** 2));
  return function* (microphoneDb) {
    const minimumHz = firstMinimumHz(
      frequencyHz,
      microphoneDb.map((db, k) => db - sourceDb[k]),
    );
    yield;
    const peak = bell(minimumHz ?? 1, minimumHz ? PEAK.gainDb : 0, PEAK.q);
    return {
      drumDb: microphoneDb.map((db, k) => db + shapeDb[k] + powerToDb(peak(frequencyHz[k]).power())),
      // f = c/2l holds both ways round.
      canalLengthMm: minimumHz && closedTubeResonanceHz(minimumHz),
    };
  };
}
