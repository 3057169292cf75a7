import { bandCentersHz, levelAt, type LevelTable } from '../bands.js';
import { levenbergMarquardt } from '../levenberg-marquardt.js';
import { biquadPower, haversineOf } from './biquad.js';
import { LEVEL_SLACK_DB, TRUSTED_HZ } from './correction.js';
import { type Band, biquadOf } from './parametric.js';

export const MAX_GAIN_DB = 12;
const PEAK_Q = { min: 0.3, max: 6 };

/** The steepest shelf without overshoot, and the only one that PipeWire 0.3 plays: it ignores a shelf's Q. */
export const SHELF_Q = 0.71;

/**
 * Players that filter in float32, as PipeWire does, are off by an amount that grows as Q/f². So no band lies
 * below this frequency, and a peak's Q may only grow with f² from a shelf's.
 */
const LOWEST_CENTER_HZ = 30;
const steadyQ = (logHz: number): number => SHELF_Q * (Math.exp(logHz) / LOWEST_CENTER_HZ) ** 2;

/** Weights of the error in dB, where 1 is the trusted band's. */
const UNTRUSTED_WEIGHT = 0.3;
const UNMEASURED_WEIGHT = 0.05;
const EXCESS_BOOST_WEIGHT = 5;
/** Keeps neighbors from growing large only to cancel each other. */
const GAIN_WEIGHT = 0.05;
/** Keeps the overall level where it is, unless moving it helps. */
const OFFSET_WEIGHT = 0.3;

export interface Trial {
  readonly bands: readonly Band[];
  /** Added to the correction, whose overall level does not matter. */
  readonly offsetDb: number;
  readonly cost: number;
}

/** Weighted least squares in dB between bands and a correction, with a penalty on boost beyond the limit. */
export class FitProblem {
  /** The range of the bands' centers. */
  readonly lowHz: number;
  readonly highHz: number;
  readonly weights: Float64Array;
  private readonly wantedDb: Float64Array;
  private readonly haversines: Float64Array;

  constructor(
    wanted: LevelTable,
    private readonly sampleRate: number,
    private readonly maxBoostDb: number,
  ) {
    const [firstHz, lastHz] = [wanted[0][0], wanted.at(-1)![0]];
    // The boost limit also holds where nothing was measured.
    const outsideHz = [...bandCentersHz(3, 5, 0.4 * sampleRate), sampleRate / 2].filter(
      (hz) => hz < firstHz || hz > lastHz,
    );
    const gridHz = [...wanted.map(([hz]) => hz), ...outsideHz];
    this.lowHz = Math.max(LOWEST_CENTER_HZ, Math.ceil(firstHz));
    this.highHz = Math.max(2 * this.lowHz, Math.min(lastHz, 16000, 0.4 * sampleRate));
    this.weights = Float64Array.from(gridHz, (hz, k) =>
      k >= wanted.length ? UNMEASURED_WEIGHT : hz > 1.01 * TRUSTED_HZ ? UNTRUSTED_WEIGHT : 1,
    );
    this.wantedDb = Float64Array.from(gridHz, (hz) => levelAt(wanted, hz));
    this.haversines = Float64Array.from(gridHz, (hz) => haversineOf(hz, sampleRate));
  }

  /** A band's level in dB at each point. */
  shapeOf(band: Band): Float64Array {
    const { haversines } = this;
    const biquad = biquadOf(band, this.sampleRate);
    const shape = new Float64Array(haversines.length);
    for (let k = 0; k < shape.length; k++) {
      shape[k] = (10 / Math.LN10) * Math.log(biquadPower(biquad, haversines[k]));
    }
    return shape;
  }

  /** What a further band should add at each point. */
  missingDb({ bands, offsetDb }: Trial): Float64Array {
    const missing = this.wantedDb.map((db) => Math.min(this.maxBoostDb, db + offsetDb));
    for (const band of bands) addTo(missing, this.shapeOf(band), -1);
    return missing;
  }

  /** Moves all bands together to the nearest minimum. The parameters are the offset, then ln f, gain and ln Q. */
  refine(start: readonly Band[], offsetDb: number, iterations: number): Trial {
    const bandAt = (values: readonly number[], b: number): Band => ({
      type: start[b].type,
      frequencyHz: Math.exp(values[3 * b + 1]),
      gainDb: values[3 * b + 2],
      q:
        start[b].type === 'peak'
          ? Math.min(Math.exp(values[3 * b + 3]), steadyQ(values[3 * b + 1]))
          : SHELF_Q,
    });
    const pack = (offset: number, bands: readonly Omit<Band, 'type'>[]): number[] => [
      offset,
      ...bands.flatMap(({ frequencyHz, gainDb, q }) => [Math.log(frequencyHz), gainDb, Math.log(q)]),
    ];
    const least = { frequencyHz: this.lowHz, gainDb: -MAX_GAIN_DB, q: PEAK_Q.min };
    const most = { frequencyHz: this.highHz, gainDb: MAX_GAIN_DB, q: PEAK_Q.max };
    const [lower, upper] = [least, most].map((limit, k) =>
      pack(k === 0 ? -LEVEL_SLACK_DB : LEVEL_SLACK_DB, Array<typeof limit>(start.length).fill(limit)),
    );

    // A finite difference moves one band, so the sum is updated from the last point at which several moved.
    let base: readonly number[] = [];
    const shapes: Float64Array[] = start.map(() => new Float64Array(this.weights.length));
    const baseDb = new Float64Array(this.weights.length);
    const residuals = (values: readonly number[]): Float64Array => {
      const keep = values.filter((value, i) => value !== base[i]).length > 1;
      const levelDb = keep ? baseDb : baseDb.slice();
      for (let b = 0, i = 1; b < start.length; b++, i += 3) {
        if (values[i] === base[i] && values[i + 1] === base[i + 1] && values[i + 2] === base[i + 2]) continue;
        const shape = this.shapeOf(bandAt(values, b));
        addTo(levelDb, shapes[b], -1);
        addTo(levelDb, shape, 1);
        if (keep) shapes[b] = shape;
      }
      if (keep) base = values;
      return this.residuals(levelDb, values);
    };

    const steps = levenbergMarquardt({ residuals, lower, upper }, pack(offsetDb, start), iterations);
    let step = steps.next();
    while (!step.done) step = steps.next();
    const { parameters, cost } = step.value;
    return { bands: start.map((_, b) => bandAt(parameters, b)), offsetDb: parameters[0], cost };
  }

  private residuals(levelDb: Float64Array, values: readonly number[]): Float64Array {
    const { weights, wantedDb, maxBoostDb } = this;
    const points = levelDb.length;
    const residuals = new Float64Array(points + 1 + (values.length - 1) / 3);
    for (let k = 0; k < points; k++) {
      const error = weights[k] * (levelDb[k] - wantedDb[k] - values[0]);
      const excess = EXCESS_BOOST_WEIGHT * (levelDb[k] - maxBoostDb);
      residuals[k] = excess > 0 ? Math.sign(error) * Math.hypot(error, excess) : error;
    }
    residuals[points] = OFFSET_WEIGHT * values[0];
    for (let b = 0; 3 * b + 2 < values.length; b++)
      residuals[points + 1 + b] = GAIN_WEIGHT * values[3 * b + 2];
    return residuals;
  }
}

function addTo(sum: Float64Array, values: Float64Array, sign: number): void {
  for (let k = 0; k < sum.length; k++) sum[k] += sign * values[k];
}
