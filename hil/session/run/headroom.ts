import { powerToDb } from '../../../dsp/decibels.js';
import { peak } from '../../../dsp/samples.js';
import type { Result } from '../../../sim/result.js';
import type { Scene } from '../../../sim/scene/scene.js';

const MARGIN_DB = 1;
/** A drive that needs more than this is wrong, not loud; the limiter deals with it. */
const MOST_DB = 24;

/**
 * How many whole dB to lower every source by, so that the limiter stays out of the takes: it would distort them, and
 * spoil every figure. The drives' peaks come from the simulation of the measured paths.
 */
export function trimDbFor(
  { real, totalFrames }: Scene,
  { runs }: Result,
  loudspeakers: readonly number[],
  maxLevelDb: number,
): number {
  const sums = new Map<number, number>();
  const samples = new Float32Array(real.length > 0 ? totalFrames : 0);
  real.forEach(({ start }, k) => {
    start()(samples);
    sums.set(loudspeakers[k], (sums.get(loudspeakers[k]) ?? 0) + peak(samples));
  });
  const peaksDb = [
    ...[...sums.values()].map((sum) => powerToDb(sum ** 2)),
    ...runs.flatMap(({ left, right }) => [left.drivePeakDb ?? [], right.drivePeakDb ?? []].flat()),
  ];
  return Math.max(
    0,
    ...peaksDb.map((db) => Math.ceil(db + MARGIN_DB - maxLevelDb)).filter((db) => db <= MOST_DB),
  );
}
