import { ANALYSIS_HZ } from '../dsp/controllers/in-ear/ear-equalizer.js';
import type { HearingPaths } from '../dsp/controllers/hear-through/design.js';
import { bandPowers } from '../dsp/bands.js';
import { dbToPower, powerToDb } from '../dsp/decibels.js';
import { energy, nextPowerOfTwo, onset, shifted } from '../dsp/samples.js';
import { convolve, powerOf, spectrumOf } from '../dsp/spectrum.js';
import { canalFitter, trustInMicrophone } from './ear/canal-fit.js';
import { openCanal, travelSamples, withoutTip } from './ear/open-canal.js';
import { insertAt, type Earpiece, type InsertTransfers } from './insert.js';
import { pinna } from './pinna.js';
import { minimumPhaseResponse } from './sections.js';

/** What a device has measured in one ear. */
export interface Calibrated {
  readonly driverToInner: Float32Array;
  readonly outerToInner: Float32Array;
}

const AVERAGE_PINNA = pinna([1, 0, 0]);
const RESPONSE_S = 0.04;

/** Under a cup the canal stays open and shapes both sounds alike, so it is enough to match them at its entrance. */
export function hearingUnderCup(
  { driverToInner, outerToInner }: Calibrated,
  sampleRate: number,
): HearingPaths {
  const openEar = minimumPhaseResponse((hz) => AVERAGE_PINNA(hz).power(), RESPONSE_S, sampleRate);
  return { openEar, leak: outerToInner, driver: driverToInner };
}

/** An insert closes the canal. So this fits a canal to the calibration, and works out how that ear would hear if it were open. */
export function hearingBehindInsert(
  calibrated: Calibrated,
  earpiece: Earpiece,
  sampleRate: number,
): HearingPaths {
  const { driverToInner, outerToInner } = calibrated;
  if (energy(driverToInner) === 0) return hearingUnderCup(calibrated, sampleRate);
  const spectrum = powerOf(
    spectrumOf(driverToInner, nextPowerOfTwo(Math.max(driverToInner.length, sampleRate / 6))),
  );
  const measuredPowers = (frequencyHz: readonly number[]): number[] =>
    bandPowers(spectrum, sampleRate, frequencyHz, 0);
  const fittedHz = ANALYSIS_HZ.filter((hz) => hz < 0.45 * sampleRate);
  const fitting = canalFitter(earpiece, fittedHz)(measuredPowers(fittedHz).map(powerToDb));
  let step = fitting.next();
  while (!step.done) step = fitting.next();
  const { ear, leakRadiusMm, gainDb } = step.value;

  const known = new Map<number, InsertTransfers>();
  const at = (hz: number): InsertTransfers =>
    known.get(hz) ?? known.set(hz, insertAt(hz, earpiece)(ear.at(hz), leakRadiusMm)).get(hz)!;
  const response = (powerAt: (hz: number) => number): Float32Array =>
    minimumPhaseResponse(powerAt, RESPONSE_S, sampleRate);
  const canal = openCanal(withoutTip(ear));
  const driver = response((hz) => {
    const misfit = measuredPowers([hz])[0] / (dbToPower(gainDb) * at(hz).driverToInner.power());
    return dbToPower(gainDb) * at(hz).driverToDrum.power() * misfit ** trustInMicrophone(hz);
  });
  const onward = travelSamples(ear.lengthMm, sampleRate);
  return {
    openEar: response((hz) => AVERAGE_PINNA(hz).power() * canal(hz).power()),
    leak: shifted(
      convolve(
        outerToInner,
        response((hz) => at(hz).outerToDrum.power() / at(hz).outerToInner.power()),
      ),
      onward,
    ),
    driver: shifted(driver, onset(driverToInner) + onward),
  };
}
