import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { powerToDb } from '../decibels.js';
import { biquadPower, cascadePowerAt, haversineOf } from './biquad.js';
import {
  bandBiquad,
  checkGains,
  GRAPHIC_CENTERS_HZ,
  type GraphicBand,
  graphicBands,
} from './graphic-bands.js';

export { GRAPHIC_CENTERS_HZ };

/** The gain at which the first pass takes each band's shape. */
const PROTOTYPE_DB = 17;

/** Stands in for a gain so small that its shape would be lost in rounding. */
const SMALLEST_DB = 0.01;

interface Plan {
  readonly bands: readonly GraphicBand[];
  /** The design points: the centers, and the geometric means between them. */
  readonly haversines: readonly number[];
  readonly firstPass: (targetDb: Matrix) => number[];
}

const plans = new Map<number, Plan>();

/**
 * Band gains in dB with which the cascade follows `commandsDb`, a level for each of `GRAPHIC_CENTERS_HZ`
 * (Liski and Välimäki). Bands overlap, so their gains come from least squares, and can be over twice the
 * commands. A band's shape depends on its gain, so a second pass uses the shapes that the first one found.
 * Bands too near or above Nyquist stay at 0 dB.
 */
export function designGraphic(commandsDb: readonly number[], sampleRate: number): number[] {
  checkGains(commandsDb);
  const { bands, haversines, firstPass } = planFor(sampleRate);
  const targetDb = Matrix.columnVector(
    withMidpoints(commandsDb.slice(0, bands.length), (a, b) => (a + b) / 2),
  );
  const gainsDb = leastSquares(interaction(bands, haversines, firstPass(targetDb)))(targetDb);
  return GRAPHIC_CENTERS_HZ.map((_, band) => gainsDb[band] ?? 0);
}

/** |H|² of the cascade with these band gains, as a function of frequency. */
export function graphicPowerAt(bandGainsDb: readonly number[], sampleRate: number): (hz: number) => number {
  checkGains(bandGainsDb);
  const biquads = planFor(sampleRate).bands.map((band, index) => bandBiquad(band, bandGainsDb[index]));
  return cascadePowerAt(biquads, sampleRate);
}

function planFor(sampleRate: number): Plan {
  let plan = plans.get(sampleRate);
  if (!plan) {
    const bands = graphicBands(sampleRate);
    const pointsHz = withMidpoints(GRAPHIC_CENTERS_HZ.slice(0, bands.length), (a, b) => Math.sqrt(a * b));
    const haversines = pointsHz.map((hz) => haversineOf(hz, sampleRate));
    const prototypesDb = bands.map(() => PROTOTYPE_DB);
    plan = { bands, haversines, firstPass: leastSquares(interaction(bands, haversines, prototypesDb)) };
    plans.set(sampleRate, plan);
  }
  return plan;
}

function withMidpoints(values: readonly number[], mean: (a: number, b: number) => number): number[] {
  return [...values, ...values.slice(1).map((value, index) => mean(values[index], value))];
}

/** A row for each band: its level at each design point, per dB of its gain. */
function interaction(
  bands: Plan['bands'],
  haversines: Plan['haversines'],
  gainsDb: readonly number[],
): Matrix {
  const shapes = new Matrix(bands.length, haversines.length);
  bands.forEach((band, row) => {
    // A cut mirrors the boost of the same size.
    const gainDb = Math.max(SMALLEST_DB, Math.abs(gainsDb[row]));
    const biquad = bandBiquad(band, gainDb);
    for (let point = 0; point < haversines.length; point++) {
      shapes.set(row, point, powerToDb(biquadPower(biquad, haversines[point])) / gainDb);
    }
  });
  return shapes;
}

/** The shapes are far from dependent, so the normal equations are safe, and faster than QR. */
function leastSquares(shapes: Matrix): (targetDb: Matrix) => number[] {
  const normal = new CholeskyDecomposition(shapes.mmulByTranspose());
  return (targetDb) => normal.solve(shapes.mmul(targetDb)).getColumn(0);
}
