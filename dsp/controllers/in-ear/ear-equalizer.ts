import { levelAt } from '../../bands.js';
import { dbToPower, powerToDb } from '../../decibels.js';
import { designGraphic } from '../../equalizer/graphic.js';
import { energy, meanPower } from '../../samples.js';
import type { Equalization } from '../controller.js';
import { BAND_POINTS_HZ, commandGainsDb, EQUALIZED_HZ, equalizedDb, thirdOctavesDb } from './commands.js';
import type { DrumMapping } from './drum-mapping.js';
import type { ResponseEstimator } from './estimator.js';

/** A new design starts this long after the last one was ready, and gains glide to it for as long. */
const REDESIGN_S = 0.2;
/**
 * Designing is most of the controller's work. While the estimate moves by no more than its own noise, RMS, and the
 * gains have settled, only every fifth design is made.
 */
const STILL = { estimateDb: 0.25, gainsDb: 0.1, skipped: 4 };
/** Neighboring bands can cancel each other, so the correction is leaky and bounded. */
const CORRECTION = { share: 0.8, maxDb: 4 };
const ANALYSIS_BAND_HZ = [85, 13000];
const ANALYSIS_STEP = { share: 0.26, maxHz: 180 };

/** Third octaves in the bass, then even steps that resolve the canal's resonances. */
export const ANALYSIS_HZ: readonly number[] = (() => {
  const points = [ANALYSIS_BAND_HZ[0]];
  for (let hz = points[0]; hz < ANALYSIS_BAND_HZ[1];)
    points.push((hz += Math.min(ANALYSIS_STEP.maxHz, ANALYSIS_STEP.share * hz)));
  return points;
})();

function levelsDb(response: Float32Array, sampleRate: number): number[] {
  return ANALYSIS_HZ.map((hz) => {
    // Goertzel's recursion.
    const feedback = 2 * Math.cos((2 * Math.PI * hz) / sampleRate);
    let last = 0;
    let beforeLast = 0;
    for (let n = 0; n < response.length; n++) {
      const next = response[n] + feedback * last - beforeLast;
      beforeLast = last;
      last = next;
    }
    return powerToDb(Math.max(1e-30, last * last + beforeLast * beforeLast - feedback * last * beforeLast));
  });
}

function isWithin(rmsDb: number, nowDb: readonly number[], beforeDb: readonly number[] | undefined): boolean {
  return !!beforeDb && meanPower(nowDb.map((db, k) => db - beforeDb[k])) < rmsDb ** 2;
}

export interface EqualizerSettings {
  readonly mapping: DrumMapping;
  readonly targetDb: readonly number[];
  readonly maxBoostDb: number;
  /** Whether the mapping knows the response within each band well enough to correct for it. */
  readonly refines: boolean;
}

/** The design and equalization blocks of the in-ear paper (its figure 1), for one ear. */
export class EarEqualizer {
  /** Undefined until the first design is ready; the equalizer is flat until then. */
  latest?: Equalization;
  private readonly work: Generator<void, never>;

  /** What is added to the target, so that the smoothed outcome meets it. */
  private correctionDb: readonly number[] = EQUALIZED_HZ.map(() => 0);

  constructor(
    private readonly estimator: ResponseEstimator,
    private readonly settings: EqualizerSettings,
    private readonly sampleRate: number,
    private readonly setGains: (bandGainsDb: readonly number[], glideSamples: number) => void,
  ) {
    this.work = this.redesign();
  }

  /** Does one piece of the design. Call it once a cycle: the same samples then always give the same gains. */
  step(): void {
    this.work.next();
  }

  private *redesign(): Generator<void, never> {
    const { estimator, sampleRate } = this;
    const { mapping, targetDb, maxBoostDb, refines } = this.settings;
    const glideSamples = Math.round(REDESIGN_S * sampleRate);
    let settledForDb: readonly number[] | undefined;
    for (let skipped = 0; ;) {
      const microphoneDb = levelsDb(estimator.average, sampleRate);
      skipped =
        skipped < STILL.skipped && isWithin(STILL.estimateDb, microphoneDb, settledForDb) ? skipped + 1 : 0;
      // A dead driver has no response to equalize.
      if (energy(estimator.average) > 0 && skipped === 0) {
        const { drumDb, canalLengthMm } = yield* mapping(microphoneDb);
        yield;
        const table = ANALYSIS_HZ.map((hz, k) => [hz, drumDb[k]] as const);
        const drumPowers = BAND_POINTS_HZ.map((hz) => dbToPower(levelAt(table, hz)));
        const estimateDb = thirdOctavesDb(drumPowers);
        const commandsDb = commandGainsDb(
          estimateDb,
          targetDb.map((db, k) => db + this.correctionDb[k]),
          maxBoostDb,
        );
        const bandGainsDb = designGraphic(commandsDb, sampleRate);
        this.setGains(bandGainsDb, glideSamples);
        settledForDb = isWithin(STILL.gainsDb, commandsDb, this.latest?.commandsDb)
          ? microphoneDb
          : undefined;
        this.latest = { estimateDb, targetDb, canalLengthMm, commandsDb, bandGainsDb };
        yield;
        if (refines) this.refine(equalizedDb(drumPowers, bandGainsDb, sampleRate));
      }
      for (let waited = 0; waited < glideSamples; waited += estimator.cycleSamples) yield;
    }
  }

  /** A gain holds at a band's center, but a resonance off center, or the flat bands above 10 kHz, shift the band's mean. */
  private refine(outcomeDb: readonly number[]): void {
    this.correctionDb = this.correctionDb.map((db, k) => {
      const wanted = CORRECTION.share * (db + this.settings.targetDb[k] - outcomeDb[k]);
      return Math.max(-CORRECTION.maxDb, Math.min(CORRECTION.maxDb, wanted));
    });
  }
}
