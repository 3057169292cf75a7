import type { DrumMapping } from '../../dsp/controllers/in-ear/drum-mapping.js';
import { powerToDb } from '../../dsp/decibels.js';
import type { Earpiece } from '../insert.js';
import { canalFitter, trustInMicrophone } from './canal-fit.js';

/** Reads the eardrum's response off a canal that is fitted to the microphone's. */
export function fittedMapping(earpiece: Earpiece, frequencyHz: readonly number[]): DrumMapping {
  const fit = canalFitter(earpiece, frequencyHz);
  return function* (microphoneDb) {
    const { ear, transfers, misfitDb, gainDb } = yield* fit(microphoneDb);
    const drumDb = transfers.map(
      ({ driverToDrum }, k) =>
        powerToDb(driverToDrum.power()) + gainDb + trustInMicrophone(frequencyHz[k]) * misfitDb[k],
    );
    return { drumDb, canalLengthMm: ear.lengthMm };
  };
}
