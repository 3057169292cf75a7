import type { Calibration } from '../dsp/controllers/controller.js';
import { simulatedPlant } from './acoustics/simulated-plant.js';
import { averageOuterToInner, calibrateDrivers, measureLoudspeaker } from './calibrate.js';
import type { RunCurves } from './curves.js';
import { judge } from './expectations.js';
import type { Result, RunResult } from './result.js';
import { runController, type RunOptions } from './run-controller.js';
import type { Scene } from './scene/scene.js';
import { VERSION } from './version.generated.js';
import { calibrationWarnings, runWarnings } from './warnings.js';

const PROGRESS_FRAMES = 4096;

export interface SimulateOptions extends RunOptions {
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export interface Simulation {
  readonly result: Result;
  /** By run id. */
  readonly curves: ReadonlyMap<string, RunCurves>;
  readonly calibration: Calibration;
}

async function calibrate({ scenario, seatings, calibrationPaths }: Scene): Promise<Calibration> {
  const still = [{ ...seatings[0], toDrum: undefined }];
  const plant = simulatedPlant(scenario, { seatings: still, loudspeakers: [], take: 'calibration' });
  const calibration = await calibrateDrivers(plant, scenario.calibration);
  if (calibrationPaths.length === 0) return calibration;
  const directions = [];
  for (const [k, { toInner, toOuter }] of calibrationPaths.entries()) {
    // The drivers are silent, so a short loop need not slow these sweeps down.
    const unhurried = { ...scenario, latencySamples: Math.max(scenario.latencySamples, 512) };
    const acoustics = {
      seatings: [],
      loudspeakers: [[{ toInner, toOuter, startSample: 0 }]],
      take: `calibration/${k}`,
    };
    directions.push(await measureLoudspeaker(simulatedPlant(unhurried, acoustics), 0, scenario.calibration));
  }
  return { ...calibration, outerToInner: averageOuterToInner(directions, scenario.sampleRate) };
}

/** Calibrates once, then runs each of the scenario's controllers on the same scene. */
export async function simulate(scene: Scene, options: SimulateOptions = {}): Promise<Simulation> {
  const { scenario } = scene;

  const calibration = await calibrate(scene);

  const runs: RunResult[] = [];
  const curves = new Map<string, RunCurves>();
  for (const [index, controller] of scenario.controllers.entries()) {
    const onBlock: RunOptions['onBlock'] = (id, block) => {
      options.onBlock?.(id, block);
      if (block.start % PROGRESS_FRAMES >= block.frames) return;
      options.onProgress?.((index + block.start / scene.totalFrames) / scenario.controllers.length);
    };
    const outcome = await runController(controller, scene, calibration, { ...options, onBlock });
    runs.push(outcome.run);
    curves.set(controller.id, outcome.curves);
  }
  const warnings = [
    ...scene.warnings,
    ...calibrationWarnings(calibration, scenario.sampleRate),
    ...runs.flatMap((run) => runWarnings(run, scenario)),
  ];
  const expectations = judge(scenario.expect, runs);
  return {
    result: { version: 1, earbenchVersion: VERSION, scenario, warnings, runs, expectations },
    curves,
    calibration,
  };
}
