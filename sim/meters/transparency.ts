import { bandCentersHz, bandPowers } from '../../dsp/bands.js';
import { powerToDb } from '../../dsp/decibels.js';
import { MeanSpectra, Periodograms } from '../../dsp/metrics/periodograms.js';
import { EXCITED, HIGH_BAND, LOW_BAND, type BandHz } from '../../dsp/metrics/spectral-distortion.js';
import { mean, peak } from '../../dsp/samples.js';
import { EARS, perEar } from '../../dsp/stereo.js';
import type { LevelsDb } from '../curves.js';
import type { EarMetrics } from '../result.js';
import type { Meter } from './meter.js';

const OPEN_EAR_BAND: BandHz = [100, 8000];
/** Lets a band count as its nominal frequency: 99.2 Hz as 100. */
const NOMINAL = 1.02;

function metricsOf(centersHz: readonly number[], gainsDb: LevelsDb): EarMetrics {
  const meanIn = ([lowHz, highHz]: BandHz, of: (db: number) => number): number | undefined => {
    const values = gainsDb.flatMap((db, k) =>
      db !== null && centersHz[k] * NOMINAL >= lowHz && centersHz[k] <= highHz * NOMINAL ? of(db) : [],
    );
    return values.length > 0 ? mean(values) : undefined;
  };
  const meanSquare = meanIn(OPEN_EAR_BAND, (db) => db * db);
  return {
    insertionLossLowDb: meanIn(LOW_BAND, (db) => -db),
    insertionLossHighDb: meanIn(HIGH_BAND, (db) => -db),
    openEarRmsDb: meanSquare === undefined ? undefined : Math.sqrt(meanSquare),
  };
}

/** What wearing the headset does to real sources: third-octave levels against the open ear, over the whole run. */
export function transparencyMeter(sampleRate: number): Meter {
  const centersHz = bandCentersHz(3, 50, 16000).filter((hz) => hz < 0.4 * sampleRate);
  const ears = perEar(() => {
    const periodograms = new Periodograms(2, sampleRate, (powers) => spectra.add(powers));
    const spectra: MeanSpectra = new MeanSpectra(2, periodograms.bins);
    return { periodograms, spectra };
  });
  return {
    add({ openEar, worn, frames }) {
      for (const ear of EARS) ears[ear].periodograms.add([openEar![ear], worn![ear]], frames);
    },
    read() {
      const db = perEar((ear) => {
        const [open, worn] = ears[ear].spectra.powers.map((power) =>
          bandPowers(power, sampleRate, centersHz, 1 / 3),
        );
        return open.map((power, band) =>
          power > EXCITED * peak(open) && worn[band] > 0 ? powerToDb(worn[band] / power) : null,
        );
      });
      return {
        metrics: perEar((ear) => metricsOf(centersHz, db[ear])),
        curves: { insertionGain: { frequencyHz: centersHz, db } },
      };
    },
  };
}
