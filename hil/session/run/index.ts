import type { Calibration } from '../../../dsp/controllers/controller.js';
import { needsOf } from '../../../dsp/controllers/index.js';
import type { LoadedScenario } from '../../../sim/node/load.js';
import type { Bench } from '../../../sim/result.js';
import { buildScene } from '../../../sim/scene/build.js';
import type { Scene } from '../../../sim/scene/scene.js';
import { simulate, type Simulation } from '../../../sim/simulate.js';
import type { Card } from '../../card.js';
import type { Rig } from '../../rig.js';
import { survey, type Survey } from '../survey.js';
import { deskCopy, placeholder, trimmed, type Measured } from './desk-copy.js';
import { trimDbFor } from './headroom.js';
import { place, type Placement } from './placement.js';
import { ambientTake, calibrationOf, runTake, type JudgedTake, type Session } from './session.js';

export interface Prepared {
  readonly loaded: LoadedScenario;
  readonly rig: Rig;
  readonly placement: Placement;
}

export interface Recorded {
  readonly scene: Scene;
  /** The measured paths that the scene's scenario names. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly simulation: Simulation;
  readonly calibration: Calibration;
  readonly bench: Bench;
  readonly takes: readonly JudgedTake[];
  readonly warnings: readonly string[];
}

export async function sceneOn(
  { loaded, rig, placement }: Prepared,
  measured: Measured = placeholder(rig),
): Promise<Pick<Recorded, 'scene' | 'files'>> {
  const { config, readFile, modules } = loaded;
  const { scenario, files } = deskCopy(config.value, rig, placement, measured);
  const scene = await buildScene(
    { ...config, value: scenario },
    async (name) => files.get(name) ?? readFile(name),
    modules.load,
  );
  return { scene, files };
}

export function prepare(loaded: LoadedScenario, rig: Rig): Prepared {
  return { loaded, rig, placement: place(loaded.config, rig) };
}

/** Calibrates, and then runs each controller in turn, until the device stops. With a wiring fault it returns only the faults. */
export async function recordSession(
  card: Card,
  prepared: Prepared,
  onTime: Session['onTime'],
): Promise<Recorded | { faults: Survey['findings'] }> {
  const { loaded, rig, placement } = prepared;
  const { controllers } = loaded.config.value;
  const usesLoudspeakers =
    placement.loudspeakerOf.some((k) => k !== undefined) ||
    controllers.some((options) => needsOf(options).outerToInner);
  const surveyed = await survey(card, rig, usesLoudspeakers ? {} : { loudspeakers: [] });
  const faults = surveyed.findings.filter(({ severity }) => severity === 'fault');
  if (faults.length > 0) return { faults };

  const measured = trimmed(usesLoudspeakers ? surveyed : { ...surveyed, loudspeakers: [] });
  const { scene, files } = await sceneOn(prepared, measured);
  const simulation = await simulate(scene);
  const trimDb = trimDbFor(scene, simulation.result, placement.realLoudspeakers, rig.maxLevelDb);
  const session = { card, rig, survey: measured, placement, scene, trimDb, onTime };
  const calibration = calibrationOf(session);
  const ambient = scene.real.length > 0 ? await ambientTake(session) : undefined;
  const takes: JudgedTake[] = [];
  for (const options of scene.scenario.controllers) {
    takes.push(await runTake(options, session, calibration, ambient));
    if (takes.at(-1)!.take.error) break;
  }

  const { latencySamples } = surveyed;
  const bench = {
    device: card.name,
    blockSamples: card.blockSamples,
    latencySamples,
    maxLevelDb: rig.maxLevelDb,
    trimDb,
    targets: placement.targets,
  };
  const advice = surveyed.findings.map(({ message, advice }) => `${message} ${advice}`);
  if (trimDb > 0)
    advice.push(`Every source was lowered by ${trimDb} dB, to keep the outputs under maxLevelDb.`);
  return {
    scene,
    files,
    simulation,
    calibration,
    bench,
    takes,
    warnings: [...scene.warnings, ...placement.warnings, ...advice],
  };
}
