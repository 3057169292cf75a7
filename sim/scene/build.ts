import type { LevelTable } from '../../dsp/bands.js';
import { needsOf } from '../../dsp/controllers/index.js';
import type { UserFactory } from '../../dsp/controllers/user.js';
import { readCurve } from '../../formats/curve.js';
import { InputError } from '../../formats/input-error.js';
import type { ScenarioConfig } from '../scenario/read.js';
import type { Scenario } from '../scenario/schema.js';
import { earOf } from './ear.js';
import { fittingsOf } from './headsets/index.js';
import { Inputs, type ReadFile } from './inputs.js';
import type { Scene, SceneSource, SourcePaths } from './scene.js';
import { measuredPaths, sourcesOf, type Setting } from './sources.js';
import { surroundingsOf } from './surroundings.js';

/** Loads a user's controller by the name that the scenario gives it. Throws InputError if it cannot. */
export type LoadModule = (name: string) => Promise<UserFactory>;

const RING_DIRECTIONS = 12;
/** Near enough to fit in the smallest room. */
const RING_DISTANCE_M = 0.9;

async function curvesOf({ controllers }: Scenario, inputs: Inputs): Promise<Scene['curves']> {
  const curves = new Map<string, LevelTable>();
  for (const [index, controller] of controllers.entries()) {
    const file = needsOf(controller).curveFile;
    if (file === undefined) continue;
    const { frequencyHz, levelDb } = await inputs.table(
      file,
      ['controllers', index, 'target', 'file'],
      readCurve,
    );
    if (frequencyHz[0] > 100 || frequencyHz.at(-1)! < 10000) {
      inputs.warnings.add(
        `${file} covers only ${frequencyHz[0]} to ${frequencyHz.at(-1)} Hz; its end values are held beyond that.`,
      );
    }
    curves.set(
      file,
      frequencyHz.map((hz, k) => [hz, levelDb[k]]),
    );
  }
  return curves;
}

async function modulesOf(config: ScenarioConfig, loadModule?: LoadModule): Promise<Scene['modules']> {
  const modules = new Map<string, UserFactory>();
  for (const [index, controller] of config.value.controllers.entries()) {
    if (!('module' in controller)) continue;
    const at = ['controllers', index, 'module'];
    if (!loadModule) throw config.error(at, 'your own code cannot be loaded here. Use earbench run.');
    try {
      modules.set(controller.module, await loadModule(controller.module));
    } catch (error) {
      throw error instanceof InputError ? config.error(at, error.message) : error;
    }
  }
  return modules;
}

/** Where to calibrate outer to inner from: a ring around the head, or else the measured sources; and the scenario's own list. */
async function calibrationPathsOf(
  setting: Setting,
  sources: readonly SceneSource[],
  wanted: boolean,
): Promise<SourcePaths[]> {
  const { scenario, inputs, surroundings, fittings } = setting;
  const listed: SourcePaths[] = [];
  for (const [index, files] of (scenario.headset.calibrationPaths ?? []).entries()) {
    listed.push(await measuredPaths(files, ['headset', 'calibrationPaths', index], inputs));
  }
  if (!wanted) return [];
  if (scenario.sources.every(({ toInner }) => toInner)) {
    return [
      ...listed,
      ...sources.flatMap(({ stages }) => stages.slice(0, 1)).filter(({ toOuter }) => toOuter),
    ];
  }
  const ring = Array.from({ length: RING_DIRECTIONS }, (_, k) => {
    const direction = { azimuthDeg: (360 * k) / RING_DIRECTIONS, elevationDeg: 0 };
    return fittings[0].wear(
      surroundings.field({ direction, distanceM: RING_DISTANCE_M, stream: `calibration/${k}` }),
    );
  });
  return [...listed, ...ring];
}

/** Reads every file and evaluates every model, so that bad input shows before anything runs or is written. */
export async function buildScene(
  config: ScenarioConfig,
  readFile: ReadFile,
  loadModule?: LoadModule,
): Promise<Scene> {
  const scenario = config.value;
  const inputs = new Inputs(config, readFile);
  const needs = scenario.controllers.map(needsOf);
  const setting: Setting = {
    scenario,
    inputs,
    fittings: await fittingsOf(scenario, await earOf(scenario, inputs), inputs),
    surroundings: await surroundingsOf(scenario, inputs),
    wanted: { targets: needs.some(({ targets }) => targets), stereo: needs.some(({ stereo }) => stereo) },
  };

  const byRole = { virtual: [] as SceneSource[], real: [] as SceneSource[] };
  const unnamed = { virtual: 0, real: 0 };
  for (const [index, { role, name }] of scenario.sources.entries()) {
    byRole[role].push(
      ...(await sourcesOf(
        index,
        name === undefined ? `${role}/${unnamed[role]++}` : `named/${name}`,
        setting,
      )),
    );
  }
  for (const { atS } of scenario.events.filter(({ atS }) => atS >= scenario.durationS)) {
    inputs.warnings.add(`The event at ${atS} s never happens: the run ends at ${scenario.durationS} s.`);
  }

  return {
    scenario,
    totalFrames: Math.round(scenario.durationS * scenario.sampleRate),
    ...byRole,
    seatings: setting.fittings.map(({ driver, startSample }) => ({ ...driver, startSample })),
    calibrationPaths: await calibrationPathsOf(
      setting,
      [...byRole.virtual, ...byRole.real],
      needs.some(({ outerToInner }) => outerToInner),
    ),
    curves: await curvesOf(scenario, inputs),
    modules: await modulesOf(config, loadModule),
    warnings: [...config.warnings, ...inputs.warnings],
  };
}
