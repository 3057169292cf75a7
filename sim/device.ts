import type { Calibration, Device, Target } from '../dsp/controllers/controller.js';
import { needsOf, type ControllerOptions } from '../dsp/controllers/index.js';
import { dbToGain } from '../dsp/decibels.js';
import { filterOf } from '../dsp/filter.js';
import { fittedMapping } from '../models/ear/fitted-mapping.js';
import { paperMapping } from '../models/ear/paper-mapping.js';
import { hearingBehindInsert, hearingUnderCup } from '../models/hearing.js';
import { NOMINAL_EARPIECE } from '../models/insert.js';
import type { Scene, SourcePaths } from './scene/scene.js';

const MAPPINGS = { fitted: fittedMapping, paper: paperMapping };

function targetOf(paths: SourcePaths): Target {
  return {
    toInner: paths.toInner,
    toOuter: paths.toOuter,
    moves: !!paths.moving,
    filter(name, ear, delaySamples) {
      if (!paths[name]) throw new RangeError(`This source has no ${name} path`);
      return filterOf(paths[name], paths.moving?.[name], ear, delaySamples);
    },
  };
}

/** What one controller is told. This is the only way from a scene to a controller, and the listener's truth does not take it. */
export function deviceFor(
  options: ControllerOptions,
  { scenario, virtual, curves }: Scene,
  calibration: Calibration,
): Device {
  const { sampleRate, latencySamples, headset, listener } = scenario;
  const { targets, curveFile, earpiece } = needsOf(options);
  const { nozzleRadiusMm, nozzleLengthMm, frontVolumeCm3 } =
    'nozzleRadiusMm' in headset ? headset : NOMINAL_EARPIECE;
  const dataSheet = { nozzleRadiusMm, nozzleLengthMm, frontVolumeCm3 };
  // Where its own microphone sits is something that a device knows.
  const microphoneAtDrum = 'sofa' in listener.head && listener.head.measuredAt === 'drum';
  return {
    sampleRate,
    latencySamples,
    calibration,
    fullScale: headset.saturationDb === undefined ? undefined : dbToGain(headset.saturationDb),
    targets: targets ? virtual.map(({ stages }) => targetOf(stages[0])) : [],
    curve: curveFile === undefined ? undefined : curves.get(curveFile),
    drumMappings: (model, frequencyHz) => MAPPINGS[model](dataSheet, frequencyHz),
    hearing(ear) {
      const calibrated = {
        driverToInner: calibration.driverToInner[ear],
        outerToInner: calibration.outerToInner![ear],
      };
      return headset.type === 'insert' || earpiece
        ? hearingBehindInsert(calibrated, dataSheet, sampleRate)
        : hearingUnderCup(calibrated, sampleRate, microphoneAtDrum);
    },
  };
}
