import { bandCentersHz, responseBandPowers } from '../../bands.js';
import { powerToDb } from '../../decibels.js';
import { convolve } from '../../spectrum.js';
import { EARS, type Stereo } from '../../stereo.js';

/** Below this loop gain, no likely change in the leak can start a howl. */
const SAFE_LOOP_DB = -10;

/** Explains a runaway by the gain from the outer microphone, through filter and driver, and back. */
export function howlCause(filters: Stereo, driverToOuter: Stereo, sampleRate: number): string {
  const centersHz = bandCentersHz(12, 50, 0.45 * sampleRate);
  const { power, hz } = EARS.flatMap((ear) =>
    responseBandPowers(convolve(filters[ear], driverToOuter[ear]), sampleRate, centersHz, 1 / 12).map(
      (power, band) => ({ power, hz: centersHz[band] }),
    ),
  ).reduce((most, band) => (band.power > most.power ? band : most));
  const loopDb = powerToDb(power);
  if (loopDb < SAFE_LOOP_DB) {
    return (
      'Hear-through had little feedback at calibration, so either the leak to the outer microphone has grown ' +
      "or a real source is too loud for the driver. Lower that source's levelDb, or raise headset.saturationDb."
    );
  }
  return (
    `Hear-through's loop gain is ${loopDb.toFixed(0)} dB near ${+hz.toPrecision(2)} Hz, so it is stable only while ` +
    "the driver's leak to the outer microphone stays as calibrated and the driver is linear. Reduce that leak (headset.leakDb)."
  );
}
