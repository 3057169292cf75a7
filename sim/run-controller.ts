import type { Calibration, Controller } from '../dsp/controllers/controller.js';
import { createController, typeOf } from '../dsp/controllers/index.js';
import { ControllerFailure } from '../dsp/controllers/user.js';
import { simulatedPlant } from './acoustics/simulated-plant.js';
import type { RunCurves } from './curves.js';
import { deviceFor } from './device.js';
import { separating } from './hear-through-share.js';
import { loop } from './loop.js';
import { metersFor, readMeters } from './meters/index.js';
import type { Meter, RunBlock } from './meters/meter.js';
import type { RunResult } from './result.js';
import type { Scenario } from './scenario/schema.js';
import type { Scene } from './scene/scene.js';
import { Supervisor } from './supervisor.js';

export interface RunOptions {
  /** Sees every block of every run, in order. If it throws, the simulation stops with that error. */
  readonly onBlock?: (id: string, block: RunBlock) => void;
  /** Results do not depend on it, beyond rounding. */
  readonly maxBlockSamples?: number;
  /** Also work out the curves that only a report shows. */
  readonly forReport?: boolean;
}

/** A user's controller that cannot start becomes one that fails on its first block. */
export function startController(
  options: Scenario['controllers'][number],
  scene: Scene,
  calibration: Calibration,
  maxFrames: number,
): Supervisor {
  const device = deviceFor(options, scene, calibration);
  let controller: Controller;
  try {
    controller = createController(
      options,
      device,
      'module' in options ? scene.modules.get(options.module) : undefined,
    );
  } catch (error) {
    if (!(error instanceof ControllerFailure)) throw error;
    controller = {
      process() {
        throw error;
      },
    };
  }
  return new Supervisor(controller, device, maxFrames);
}

/** One controller on the simulated plant. */
export async function runController(
  options: Scenario['controllers'][number],
  scene: Scene,
  calibration: Calibration,
  { onBlock, maxBlockSamples, forReport = false }: RunOptions,
): Promise<{ run: RunResult; curves: RunCurves }> {
  const { scenario, totalFrames, seatings, virtual, real } = scene;
  const plant = simulatedPlant(
    scenario,
    { seatings, loudspeakers: real.map(({ stages }) => stages), take: 'run' },
    maxBlockSamples,
  );
  const supervisor = startController(options, scene, calibration, plant.blockSamples);
  const { controller, desired } = supervisor;
  const separate =
    'hearThrough' in options && controller.hearThrough && separating(scene, plant.blockSamples);
  const sources = { program: virtual, loudspeakers: real.map((source) => source.start()) };

  let meters: Meter[] | undefined;
  await loop(plant, sources, supervisor, totalFrames).forEach(({ mics, drive, frames }) => {
    const { reproduced, drum, openEar, worn } = mics.truth!;
    const { inner, outer } = mics;
    const dry = controller.equalization && mics.sources.stereo;
    const whole = {
      start: mics.sources.start,
      frames,
      drive,
      inner,
      outer,
      desired,
      dry,
      reproduced,
      drum,
      openEar,
      worn,
    };
    const block = separate ? separate(whole, controller.hearThrough.share.drive) : whole;
    meters ??= metersFor(controller, block, scene, forReport);
    for (const meter of meters) meter.add(block);
    onBlock?.(options.id, block);
  });

  const outcome = supervisor.outcome(
    totalFrames,
    seatings.slice(1).map(({ startSample }) => startSample),
  );
  const { metrics, curves } = readMeters(meters!, supervisor.mutedAtS(totalFrames));
  return {
    run: { id: options.id, type: typeOf(options), ...outcome, left: metrics[0], right: metrics[1] },
    curves,
  };
}
