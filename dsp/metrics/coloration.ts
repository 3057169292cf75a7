// Boren, Geronazzo, Brinkmann and Choueiri, "Coloration metrics for headphone equalization".
import { bandPowers } from '../bands.js';
import { powerToDb } from '../decibels.js';
import { mean, nextPowerOfTwo, peak } from '../samples.js';
import { powerOf, spectrumOf } from '../spectrum.js';

export interface Coloration {
  /** E_pk: the summed height of narrow peaks, per third octave of the range. */
  peakDb: number;
  /** E_n: the same for notches. */
  notchDb: number;
  /** E_ERB: the mean distance of the auditory bands' levels from their mean. */
  erbDb: number;
  /** E_br = E_ERB − (E_pk + E_n)/2, which can be negative. */
  broadbandDb: number;
}

export type RangeHz = readonly [lowHz: number, highHz: number];

/** The authors' range. */
export const COLORATION_RANGE_HZ: RangeHz = [50, 21000];

/** The spectrum is held as cells of equal width in log frequency, so that a plain mean weighs it as the authors do. */
const CELLS_PER_OCTAVE = 192;
const FINE_OCTAVES = 1 / 48;
const COARSE_OCTAVES = 1;
const PEAK_THRESHOLD_DB = 1;
const PEAK_SPACING_OCTAVES = 1 / 6;
/** Keeps a true zero finite: 120 dB below the strongest cell. */
const FLOOR = 1e-12;

/** Mean level of the cells within `octaves`/2 of an edge between two of them. At the ends it takes what there is. */
function smoothedDb(cells: readonly number[], edge: number, octaves: number): number {
  const half = (octaves * CELLS_PER_OCTAVE) / 2;
  const [from, to] = [Math.max(0, edge - half), Math.min(cells.length, edge + half)];
  let sum = 0;
  for (let k = from; k < to; k++) sum += cells[k];
  return powerToDb(sum / (to - from));
}

/** Σ H_d(p) over the maxima above the threshold. Of two that lie too close, the higher counts. */
function peakSumDb(detailDb: readonly number[]): number {
  const maxima = [...detailDb.keys()]
    .filter(
      (k) =>
        detailDb[k] > PEAK_THRESHOLD_DB && detailDb[k] > detailDb[k - 1] && detailDb[k] >= detailDb[k + 1],
    )
    .sort((a, b) => detailDb[b] - detailDb[a]);
  const kept: number[] = [];
  for (const k of maxima)
    if (kept.every((other) => Math.abs(k - other) >= PEAK_SPACING_OCTAVES * CELLS_PER_OCTAVE)) kept.push(k);
  return kept.reduce((sum, k) => sum + detailDb[k], 0);
}

// Glasberg and Moore's equivalent rectangular bandwidth, and the scale that counts them.
const erbHz = (hz: number): number => 24.7 * (1 + 0.004367 * hz);
const erbNumber = (hz: number): number => 21.4 * Math.log10(1 + 0.004367 * hz);
const hzOfErbNumber = (number: number): number => (10 ** (number / 21.4) - 1) / 0.004367;

/** Levels through gammatone filters, one for each ERB. */
function auditoryLevelsDb(cells: readonly number[], cellsHz: readonly number[], range: RangeHz): number[] {
  const [first, last] = range.map(erbNumber);
  return Array.from({ length: Math.floor(last - first) + 1 }, (_, band) => {
    const centerHz = hzOfErbNumber(first + band);
    const widthHz = 1.019 * erbHz(centerHz);
    let [sum, weights] = [0, 0];
    for (let k = 0; k < cells.length; k++) {
      const skirt = 1 + ((cellsHz[k] - centerHz) / widthHz) ** 2;
      // A cell's width in hertz grows with its frequency.
      const weight = cellsHz[k] / (skirt * skirt);
      sum += weight * cells[k];
      weights += weight;
    }
    return powerToDb(sum / weights);
  });
}

/**
 * The coloration of |H|², given at bins 0 to Nyquist, between two frequencies. The level does not matter.
 * Smoothing and auditory filters reach past the range, but not past `knownHz`. A silent spectrum gives NaN.
 */
export function colorationOfPower(
  power: Float64Array,
  sampleRate: number,
  rangeHz: RangeHz,
  knownHz: RangeHz = [rangeHz[0] / 8, sampleRate / 2],
): Coloration {
  const [lowHz, highHz] = rangeHz;
  if (!(lowHz > 0 && lowHz < highHz && highHz <= sampleRate / 2))
    throw new RangeError(`Cannot score ${lowHz} to ${highHz} Hz at a sample rate of ${sampleRate} Hz.`);
  const cellsTo = (hz: number): number => Math.trunc(CELLS_PER_OCTAVE * Math.log2(hz / lowHz));
  const below = -cellsTo(knownHz[0]);
  const cellsHz = Array.from(
    { length: below + cellsTo(knownHz[1]) },
    (_, k) => lowHz * 2 ** ((k - below + 0.5) / CELLS_PER_OCTAVE),
  );
  const powers = bandPowers(power, sampleRate, cellsHz, 1 / CELLS_PER_OCTAVE);
  const strongest = peak(powers);
  const cells = powers.map((cell) => Math.max(cell / strongest, FLOOR));

  const detailDb = Array.from(
    { length: cellsTo(highHz) + 1 },
    (_, k) => smoothedDb(cells, below + k, FINE_OCTAVES) - smoothedDb(cells, below + k, COARSE_OCTAVES),
  );
  const thirds = 3 * Math.log2(highHz / lowHz);
  const peakDb = peakSumDb(detailDb) / thirds;
  const notchDb = peakSumDb(detailDb.map((db) => -db)) / thirds;

  const levelsDb = auditoryLevelsDb(cells, cellsHz, rangeHz);
  const meanDb = mean(levelsDb);
  const erbDb = mean(levelsDb.map((db) => Math.abs(db - meanDb)));
  return { peakDb, notchDb, erbDb, broadbandDb: erbDb - (peakDb + notchDb) / 2 };
}

/** The coloration of an impulse response. */
export function colorationOf(response: ArrayLike<number>, sampleRate: number, rangeHz: RangeHz): Coloration {
  // Bins under 1 Hz apart resolve 1/48 octave at 50 Hz.
  const size = nextPowerOfTwo(Math.max(response.length, sampleRate));
  return colorationOfPower(powerOf(spectrumOf(response, size)), sampleRate, rangeHz);
}

/** Each figure's mean. */
export function meanColoration(scores: readonly Coloration[]): Coloration {
  const of = (name: keyof Coloration): number => mean(scores.map((score) => score[name]));
  return { peakDb: of('peakDb'), notchDb: of('notchDb'), erbDb: of('erbDb'), broadbandDb: of('broadbandDb') };
}
