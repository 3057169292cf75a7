import { powerToDb } from '../../dsp/decibels.js';
import { levenbergMarquardt, type Fit, type LeastSquaresProblem } from '../../dsp/levenberg-marquardt.js';
import { energy, mean } from '../../dsp/samples.js';
import { insertAt, type Earpiece, type InsertTransfers } from '../insert.js';
import { AVERAGE_CANAL, canal, eardrum, shapedTubes, type EarModel, type Termination } from './canal.js';

/** Each parameter's bounds, and a loose prior that settles it where the microphone says little. */
const PARAMETERS = [
  { name: 'lengthMm', lower: 8, upper: 40, usual: AVERAGE_CANAL.lengthMm, sd: 20 },
  { name: 'ln areaMm2', lower: 2.3, upper: 5, usual: Math.log(AVERAGE_CANAL.areaMm2), sd: 0.5 },
  { name: 'taper', lower: -1.5, upper: 2.5, usual: AVERAGE_CANAL.taper, sd: 0.5 },
  { name: 'waist', lower: -1, upper: 1, usual: 0, sd: 0.3 },
  { name: 'ln drumScale', lower: -1.5, upper: 2, usual: 0, sd: 0.5 },
  { name: 'leakRadiusMm', lower: 0.05, upper: 1.5, usual: 0.15, sd: 0.5 },
];
const USUAL = PARAMETERS.map(({ usual }) => usual);
const TUBES = 6;
/** The misfit to expect at each frequency, against which the priors weigh. */
const EXPECTED_MISFIT_DB = 0.5;
/** A larger misfit counts for less: the depth of a notch is the least certain part of an estimate. */
const OUTLIER_DB = 1;
const START_LENGTHS_MM = Array.from({ length: 18 }, (_, k) => 10 * 1.08 ** k);
const START_LEAKS_MM = [0.15, 0.3, 0.6];
const STARTS = 3;
const MEASURED_BELOW_HZ = 1000;

/** From 1 in the bass, where microphone and drum hear nearly the same and so the measurement outranks the fit, to 0 above. */
export function trustInMicrophone(hz: number): number {
  return 1 / (1 + (hz / MEASURED_BELOW_HZ) ** 4);
}

export interface CanalFit {
  readonly ear: EarModel;
  readonly leakRadiusMm: number;
  /** The measured level is the model's, plus `gainDb`, plus `misfitDb` at each frequency. */
  readonly gainDb: number;
  readonly misfitDb: readonly number[];
  readonly transfers: readonly InsertTransfers[];
}

function earOf([lengthMm, lnArea, taper, waist]: readonly number[], drum: Termination): EarModel {
  return canal(shapedTubes({ lengthMm, areaMm2: Math.exp(lnArea), taper, waist }, TUBES), drum);
}

/**
 * Fits a canal to the microphone's response, given the earpiece's data sheet. The overall gain is free.
 * Later calls refine the last fit, and search afresh if it stops fitting.
 */
export function canalFitter(
  earpiece: Earpiece,
  frequencyHz: readonly number[],
): (microphoneDb: readonly number[]) => Generator<void, CanalFit> {
  const inserts = frequencyHz.map((hz) => insertAt(hz, earpiece));
  const drums = frequencyHz.map(eardrum());

  const transfersOf = (parameters: readonly number[]): InsertTransfers[] => {
    const [lnDrumScale, leakRadiusMm] = parameters.slice(-2);
    let k = 0;
    const yielding = Math.exp(-lnDrumScale);
    const ear = earOf(parameters, () => drums[k].scaled(yielding));
    const transfers = [];
    for (; k < frequencyHz.length; k++) transfers.push(inserts[k](ear.at(frequencyHz[k]), leakRadiusMm));
    return transfers;
  };

  /** Measured minus modeled, and the gain that it has in common. */
  const misfitOf = (
    microphoneDb: readonly number[],
    transfers: readonly InsertTransfers[],
  ): { misfitDb: number[]; gainDb: number } => {
    const differenceDb = transfers.map(
      ({ driverToInner }, k) => microphoneDb[k] - powerToDb(driverToInner.power()),
    );
    const gainDb = mean(differenceDb);
    return { misfitDb: differenceDb.map((db) => db - gainDb), gainDb };
  };

  const problemOf = (microphoneDb: readonly number[]): LeastSquaresProblem => ({
    lower: PARAMETERS.map(({ lower }) => lower),
    upper: PARAMETERS.map(({ upper }) => upper),
    residuals: (parameters) =>
      new Float64Array([
        ...misfitOf(microphoneDb, transfersOf(parameters)).misfitDb.map(
          (db) => db / Math.sqrt(Math.sqrt(1 + (db / OUTLIER_DB) ** 2)) / EXPECTED_MISFIT_DB,
        ),
        ...PARAMETERS.map(({ usual, sd }, i) => (parameters[i] - usual) / sd),
      ]),
  });

  function* search(problem: LeastSquaresProblem): Generator<void, Fit> {
    const tried = (parameters: readonly number[]): Fit => ({
      parameters,
      cost: energy(problem.residuals(parameters)),
    });
    const byCost = (a: Fit, b: Fit): number => a.cost - b.cost;
    const [leaky] = START_LEAKS_MM.map((leakMm) => tried(USUAL.with(5, leakMm))).sort(byCost);
    const starts: Fit[] = [];
    for (const lengthMm of START_LENGTHS_MM) {
      if (starts.push(tried(leaky.parameters.with(0, lengthMm))) % 6 === 0) yield;
    }
    const fits: Fit[] = [];
    for (const { parameters } of starts.sort(byCost).slice(0, STARTS))
      fits.push(yield* levenbergMarquardt(problem, parameters, 3));
    return yield* levenbergMarquardt(problem, fits.sort(byCost)[0].parameters, 10);
  }

  let fit: Fit | undefined;
  /** The lowest cost since the last search. */
  let settledCost = 0;
  return function* (microphoneDb) {
    const problem = problemOf(microphoneDb);
    if (fit) fit = yield* levenbergMarquardt(problem, fit.parameters, 2);
    if (!fit || fit.cost > 2 * settledCost + frequencyHz.length) {
      const found = yield* search(problem);
      if (!fit || found.cost < fit.cost) fit = found;
      settledCost = fit.cost;
    }
    settledCost = Math.min(settledCost, fit.cost);

    const [lnDrumScale, leakRadiusMm] = fit.parameters.slice(-2);
    const transfers = transfersOf(fit.parameters);
    return {
      ear: earOf(fit.parameters, eardrum(Math.exp(lnDrumScale))),
      leakRadiusMm,
      transfers,
      ...misfitOf(microphoneDb, transfers),
    };
  };
}
