import { bandCentersHz, bandPowers, levelAt, responseBandPowers } from '../dsp/bands.js';
import type { HearingPaths } from '../dsp/controllers/hear-through/design.js';
import { ANALYSIS_HZ } from '../dsp/controllers/in-ear/ear-equalizer.js';
import { dbToPower, powerToDb } from '../dsp/decibels.js';
import { energy, nextPowerOfTwo, shifted } from '../dsp/samples.js';
import { correlate, powerOf, spectrumOf } from '../dsp/spectrum.js';
import { canalFitter, trustInMicrophone, type CanalFit } from './ear/canal-fit.js';
import { openCanal, travelSamples, withoutTip } from './ear/open-canal.js';
import { insertAt, type Earpiece, type InsertTransfers } from './insert.js';
import { SMOOTHED_CANAL } from './measured-head.js';
import { pinna } from './pinna.js';
import { cascade, minimumPhaseResponse } from './sections.js';

/** What a device has measured in one ear. */
export interface Calibrated {
  readonly driverToInner: Float32Array;
  readonly outerToInner: Float32Array;
}

const AVERAGE_PINNA = pinna([1, 0, 0]);
const RESPONSE_S = 0.04;

/**
 * Under a cup the canal stays open and shapes both sounds alike, so it is enough to match them at its entrance.
 * Only a microphone at the eardrum, as in a dummy head, needs a canal in its aim.
 */
export function hearingUnderCup(
  { driverToInner, outerToInner }: Calibrated,
  sampleRate: number,
  microphoneAtDrum = false,
): HearingPaths {
  const open = microphoneAtDrum ? cascade(AVERAGE_PINNA, SMOOTHED_CANAL) : AVERAGE_PINNA;
  const openEar = minimumPhaseResponse((hz) => open(hz).power(), RESPONSE_S, sampleRate);
  return { openEar, leak: outerToInner, driver: driverToInner };
}

function fitCanal(earpiece: Earpiece, measuredPower: (hz: number) => number, sampleRate: number): CanalFit {
  const fittedHz = ANALYSIS_HZ.filter((hz) => hz < 0.45 * sampleRate);
  const fitting = canalFitter(earpiece, fittedHz)(fittedHz.map((hz) => powerToDb(measuredPower(hz))));
  let step = fitting.next();
  while (!step.done) step = fitting.next();
  return step.value;
}

/** Measured over modeled power, octave by octave. A finer ratio would soar wherever their notches do not coincide. */
function smoothRatio(
  measured: Float32Array,
  modeled: Float32Array,
  sampleRate: number,
): (hz: number) => number {
  const centersHz = bandCentersHz(3, 50, Math.min(ANALYSIS_HZ.at(-1)!, 0.3 * sampleRate));
  const [above, below] = [measured, modeled].map((h) => responseBandPowers(h, sampleRate, centersHz, 1));
  const table = centersHz.map((hz, band) => [hz, powerToDb(above[band] / below[band] + 1e-30)] as const);
  return (hz) => dbToPower(levelAt(table, hz));
}

/** By how many samples a measured response trails its model. */
function lagOf(measured: Float32Array, modeled: Float32Array): number {
  const match = correlate(measured, modeled, measured.length);
  return match.reduce((best, value, lag) => (value > match[best] ? lag : best), 0);
}

/** An insert closes the canal. So this fits a canal to the calibration, and works out how that ear would hear if it were open. */
export function hearingBehindInsert(
  calibrated: Calibrated,
  earpiece: Earpiece,
  sampleRate: number,
): HearingPaths {
  const { driverToInner, outerToInner } = calibrated;
  if (energy(driverToInner) === 0) return hearingUnderCup(calibrated, sampleRate);
  const size = nextPowerOfTwo(Math.max(driverToInner.length, sampleRate / 6));
  const spectrum = powerOf(spectrumOf(driverToInner, size));
  const measuredPower = (hz: number): number => bandPowers(spectrum, sampleRate, [hz], 0)[0];
  const { ear, leakRadiusMm, gainDb } = fitCanal(earpiece, measuredPower, sampleRate);

  const known = new Map<number, InsertTransfers>();
  const at = (hz: number): InsertTransfers =>
    known.get(hz) ?? known.set(hz, insertAt(hz, earpiece)(ear.at(hz), leakRadiusMm)).get(hz)!;
  const response = (powerAt: (hz: number) => number): Float32Array =>
    minimumPhaseResponse(powerAt, RESPONSE_S, sampleRate);

  const open = cascade(AVERAGE_PINNA, openCanal(withoutTip(ear)));
  const driver = response((hz) => {
    const misfit = measuredPower(hz) / (dbToPower(gainDb) * at(hz).driverToInner.power());
    return dbToPower(gainDb) * at(hz).driverToDrum.power() * misfit ** trustInMicrophone(hz);
  });
  const modeledDriver = response((hz) => at(hz).driverToInner.power());
  const modeledLeak = response((hz) => at(hz).outerToInner.power());
  const leakMisfit = smoothRatio(outerToInner, modeledLeak, sampleRate);
  const leak = response((hz) => at(hz).outerToDrum.power() * leakMisfit(hz));
  // The driver's sound passes the microphone and then the nozzle; the leak enters at the tip, between microphone and drum.
  const { nozzleLengthMm } = earpiece;
  return {
    openEar: response((hz) => open(hz).power()),
    leak: shifted(
      leak,
      lagOf(outerToInner, modeledLeak) + travelSamples(ear.lengthMm - nozzleLengthMm, sampleRate),
    ),
    driver: shifted(
      driver,
      lagOf(driverToInner, modeledDriver) + travelSamples(ear.lengthMm + nozzleLengthMm, sampleRate),
    ),
  };
}
