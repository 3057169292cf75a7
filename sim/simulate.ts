import type { Calibration } from '../dsp/controllers/controller.js';
import { createController } from '../dsp/controllers/index.js';
import { simulatedPlant } from './acoustics/simulated-plant.js';
import { averageOuterToInner, calibrateDrivers, measureLoudspeaker } from './calibrate.js';
import type { RunCurves } from './curves.js';
import { deviceFor } from './device.js';
import { judge } from './expectations.js';
import { loop } from './loop.js';
import { metersFor, readMeters } from './meters/index.js';
import type { Meter, RunBlock } from './meters/meter.js';
import type { Result, RunResult } from './result.js';
import type { Scenario } from './scenario/schema.js';
import type { Scene } from './scene/scene.js';
import { Supervisor } from './supervisor.js';
import { VERSION } from './version.generated.js';
import { calibrationWarnings, runWarnings } from './warnings.js';

const PROGRESS_FRAMES = 4096;

export interface SimulateOptions {
  /** Sees every block of every run, in order. If it throws, the simulation stops with that error. */
  readonly onBlock?: (id: string, block: RunBlock) => void;
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
  /** Results do not depend on it, beyond rounding. */
  readonly maxBlockSamples?: number;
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

async function runController(
  options: Scenario['controllers'][number],
  scene: Scene,
  calibration: Calibration,
  { onBlock, onProgress, maxBlockSamples }: SimulateOptions,
): Promise<{ run: RunResult; curves: RunCurves }> {
  const { scenario, totalFrames, seatings, virtual, real } = scene;
  const { id, type } = options;
  const device = deviceFor(options, scene, calibration);
  const acoustics = { seatings, loudspeakers: real.map(({ stages }) => stages), take: 'run' };
  const plant = simulatedPlant(scenario, acoustics, maxBlockSamples);
  const controller = createController(options, device);
  const supervisor = new Supervisor(controller, device, plant.blockSamples);
  const sources = {
    program: virtual,
    loudspeakers: real.map((source) => source.start()),
  };

  let meters: Meter[] | undefined;
  await loop(plant, sources, supervisor, totalFrames).forEach(({ mics, drive, frames }) => {
    const { reproduced, drum, openEar, worn } = mics.truth!;
    const {
      inner,
      outer,
      sources: { start, stereo },
    } = mics;
    const [desired, dry] = [supervisor.desired, controller.equalization && stereo];
    const block = { start, frames, drive, inner, outer, desired, dry, reproduced, drum, openEar, worn };
    meters ??= metersFor(controller, block, scene);
    for (const meter of meters) meter.add(block);
    onBlock?.(id, block);
    if (block.start % PROGRESS_FRAMES < frames) {
      onProgress?.(
        (scenario.controllers.indexOf(options) + block.start / totalFrames) / scenario.controllers.length,
      );
    }
  });

  const divergence = supervisor.divergence(
    totalFrames,
    seatings.slice(1).map(({ startSample }) => startSample),
  );
  const { metrics, curves } = readMeters(meters!, divergence?.atS);
  const { targetDelaySamples } = controller;
  const run: RunResult = {
    id,
    type,
    status: divergence ? 'diverged' : 'ok',
    ...(targetDelaySamples !== undefined && { targetDelaySamples }),
    ...(divergence && { divergence }),
    left: metrics[0],
    right: metrics[1],
  };
  return { run, curves };
}

/** Calibrates once, then runs each of the scenario's controllers on the same scene. */
export async function simulate(scene: Scene, options: SimulateOptions = {}): Promise<Simulation> {
  const { scenario } = scene;

  const calibration = await calibrate(scene);

  const runs: RunResult[] = [];
  const curves = new Map<string, RunCurves>();
  for (const controller of scenario.controllers) {
    const outcome = await runController(controller, scene, calibration, options);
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
