import { nextPowerOfTwo } from './samples.js';
import { powerOf, spectrumOf } from './spectrum.js';

/** The frequencies 1 kHz·2^(k/perOctave) from `lowHz` to `highHz`, each limit taken as a nominal band name. */
export function bandCentersHz(perOctave: number, lowHz: number, highHz: number): number[] {
  const index = (hz: number): number => Math.round(perOctave * Math.log2(hz / 1000));
  const first = index(lowHz);
  return Array.from({ length: index(highHz) - first + 1 }, (_, k) => 1000 * 2 ** ((first + k) / perOctave));
}

/**
 * Mean of a power spectrum (bins 0 to Nyquist) over a band `octaves` wide around each center.
 * A bin counts by the share of it that lies in the band, and a band is at least one bin wide.
 */
export function bandPowers(
  power: Float64Array,
  sampleRate: number,
  centersHz: readonly number[],
  octaves: number,
): number[] {
  const last = power.length - 1;
  const edge = 2 ** (octaves / 2);
  return centersHz.map((hz) => {
    const center = Math.min(last, (2 * last * hz) / sampleRate);
    const widening = Math.max(0, 1 - center * (edge - 1 / edge)) / 2;
    const low = Math.max(0, center / edge - widening);
    const high = Math.min(last, center * edge + widening);
    let sum = 0;
    for (let k = Math.round(low); k <= Math.round(high); k++) {
      sum += power[k] * (Math.min(high, k + 0.5) - Math.max(low, k - 0.5));
    }
    return sum / (high - low);
  });
}

/** |H|² of an impulse response, averaged over bands. */
export function responseBandPowers(
  response: ArrayLike<number>,
  sampleRate: number,
  centersHz: readonly number[],
  octaves: number,
): number[] {
  const size = nextPowerOfTwo(Math.max(response.length, sampleRate / 6));
  return bandPowers(powerOf(spectrumOf(response, size)), sampleRate, centersHz, octaves);
}

/** Rows of frequency and level, in rising frequency. */
export type LevelTable = readonly (readonly [hz: number, db: number])[];

/** Interpolates on a log frequency axis, and holds the end values outside the table. */
export function levelAt(table: LevelTable, hz: number): number {
  const above = table.findIndex((row) => row[0] >= hz);
  if (above <= 0) return table[above === 0 ? 0 : table.length - 1][1];
  const [[lowHz, lowDb], [highHz, highDb]] = [table[above - 1], table[above]];
  return lowDb + ((highDb - lowDb) * Math.log(hz / lowHz)) / Math.log(highHz / lowHz);
}
