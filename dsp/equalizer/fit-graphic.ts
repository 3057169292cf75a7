import type { LevelTable } from '../bands.js';
import { bandLevels, LEVEL_SLACK_DB, worthwhile } from './correction.js';
import type { FitOptions } from './fit-parametric.js';
import { bandBiquad, graphicBands } from './graphic-bands.js';
import { designGraphic, GRAPHIC_CENTERS_HZ } from './graphic.js';
import { preampDbFor, writtenBands } from './headroom.js';
import type { Band, ParametricEqualizer } from './parametric.js';

const DEEPEST_COMMAND_DB = -18;

/**
 * The graphic equalizer's bands as cookbook peaks. They are the same filters: the denominator's
 * β = (1 − a2)/(1 + a2) is the cookbook's α/A, so Q = sin ω / 2βA.
 */
export function graphicAsPeaks(bandGainsDb: readonly number[], sampleRate: number): Band[] {
  return graphicBands(sampleRate).map((band, k) => {
    const gainDb = bandGainsDb[k];
    const { a2 } = bandBiquad(band, gainDb);
    const q = (Math.sin(band.center) * (1 + a2)) / (2 * (1 - a2) * 10 ** (gainDb / 40));
    return { type: 'peak', frequencyHz: GRAPHIC_CENTERS_HZ[k], gainDb, q };
  });
}

/** As `fitParametric`, with the 31 third-octave bands. */
export function fitGraphic(
  correction: LevelTable,
  { sampleRate, maxBoostDb = 6 }: Omit<FitOptions, 'bands'>,
): ParametricEqualizer {
  const wanted = worthwhile(correction, sampleRate, maxBoostDb);
  const levelsDb = bandLevels(wanted, GRAPHIC_CENTERS_HZ, 1 / 6);
  const loweredDb = Math.min(LEVEL_SLACK_DB, Math.max(0, Math.max(...levelsDb) - maxBoostDb));
  const commandsDb = levelsDb.map((db) => Math.min(maxBoostDb, Math.max(DEEPEST_COMMAND_DB, db - loweredDb)));
  const peaks = graphicAsPeaks(designGraphic(commandsDb, sampleRate), sampleRate);
  const bands = writtenBands(peaks, sampleRate, maxBoostDb);
  return { preampDb: preampDbFor(bands, sampleRate), bands };
}
