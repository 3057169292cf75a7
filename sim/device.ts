import type { Calibration, Device } from '../dsp/controllers/controller.js';
import { needsOf, type ControllerOptions } from '../dsp/controllers/index.js';
import { fittedMapping } from '../models/ear/fitted-mapping.js';
import { paperMapping } from '../models/ear/paper-mapping.js';
import { NOMINAL_EARPIECE } from '../models/insert.js';
import type { Scene } from './scene/scene.js';

const MAPPINGS = { fitted: fittedMapping, paper: paperMapping };

/** What one controller is told. This is the only way from a scene to a controller, and the listener's truth does not take it. */
export function deviceFor(
  options: ControllerOptions,
  { scenario, virtual, curves }: Scene,
  calibration: Calibration,
): Device {
  const { sampleRate, latencySamples, headset } = scenario;
  const { targets, curveFile } = needsOf(options);
  const { nozzleRadiusMm, nozzleLengthMm, frontVolumeCm3 } =
    'nozzleRadiusMm' in headset ? headset : NOMINAL_EARPIECE;
  const dataSheet = { nozzleRadiusMm, nozzleLengthMm, frontVolumeCm3 };
  return {
    sampleRate,
    latencySamples,
    calibration,
    targets: targets ? virtual.map(({ stages: [{ toInner, toOuter }] }) => ({ toInner, toOuter })) : [],
    curve: curveFile === undefined ? undefined : curves.get(curveFile),
    drumMappings: (model, frequencyHz) => MAPPINGS[model](dataSheet, frequencyHz),
  };
}
