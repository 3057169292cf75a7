import type { Controller } from '../../dsp/controllers/controller.js';
import { perEar } from '../../dsp/stereo.js';
import type { RunCurves, TimeCurve } from '../curves.js';
import type { EarMetrics } from '../result.js';
import type { Scene } from '../scene/scene.js';
import { colorationMeter } from './coloration.js';
import { driveMeter } from './drive.js';
import { eardrumMeter } from './eardrum.js';
import { latencyCostMeter } from './latency-cost.js';
import type { Meter, Reading, RunBlock } from './meter.js';
import { reproductionMeter } from './reproduction.js';
import { transparencyMeter } from './transparency.js';

/** The meters that mean something for a controller whose blocks look like `block`. */
export function metersFor(
  { equalization, hearThrough }: Controller,
  block: RunBlock,
  scene: Scene,
  forReport: boolean,
): Meter[] {
  const { totalFrames, scenario, seatings } = scene;
  const { sampleRate } = scenario;
  const onlyRealSound = block.openEar && !(block.desired ?? equalization);
  return [
    block.desired && reproductionMeter(totalFrames, sampleRate),
    equalization && eardrumMeter(equalization, seatings, totalFrames, sampleRate),
    block.openEar && (hearThrough || onlyRealSound) && transparencyMeter(sampleRate),
    // A run has one coloration, that of its main job. An in-ear equalizer's comes from its own meter.
    block.desired &&
      !equalization &&
      colorationMeter(({ desired, reproduced }) => [desired!, reproduced], totalFrames, sampleRate),
    onlyRealSound && colorationMeter(({ openEar, worn }) => [openEar!, worn!], totalFrames, sampleRate),
    hearThrough && latencyCostMeter(hearThrough, scene, forReport),
    driveMeter(),
  ].filter((meter) => !!meter);
}

/** Rounded far below any meaningful difference, and without the undefined ones. */
function tidy(metrics: readonly EarMetrics[]): EarMetrics {
  const entries = metrics.flatMap((part) => Object.entries(part) as [string, number | undefined][]);
  return Object.fromEntries(
    entries.flatMap(([name, value]) => (value === undefined ? [] : [[name, +value.toFixed(4) + 0]])),
  );
}

/** All readings as one. After a mute there is no steady state, so only the time curves up to it remain. */
export function readMeters(meters: readonly Meter[], mutedAtS?: number): Reading {
  const readings = meters.map((meter) => meter.read());
  const curves = Object.assign({}, ...readings.map((reading) => reading.curves)) as RunCurves;
  if (mutedAtS === undefined)
    return { metrics: perEar((ear) => tidy(readings.map(({ metrics }) => metrics[ear]))), curves };
  const cut = (curve?: TimeCurve): TimeCurve | undefined =>
    curve && {
      ...curve,
      db: perEar((ear) => curve.db[ear].map((db, k) => (curve.timeS[k] <= mutedAtS ? db : null))),
    };
  return {
    metrics: [{}, {}],
    curves: { learning: cut(curves.learning), spectralDistortion: cut(curves.spectralDistortion) },
  };
}
