import type { LevelTable } from '../../dsp/bands.js';
import { needsOf } from '../../dsp/controllers/index.js';
import type { Direction } from '../../dsp/direction.js';
import type { Stereo } from '../../dsp/stereo.js';
import type { KeyPath } from '../../formats/config/read.js';
import { readCurve } from '../../formats/curve.js';
import type { ScenarioConfig } from '../scenario/read.js';
import type { Scenario } from '../scenario/schema.js';
import { DEFAULT_DISTANCE_M, type Source } from '../scenario/source.js';
import { earOf } from './ear.js';
import { fittingsOf } from './headsets/index.js';
import { Inputs, type ReadFile } from './inputs.js';
import { playableOf } from './program.js';
import type { Scene, SceneSource, SourcePaths, Stages } from './scene.js';
import { surroundingsOf } from './surroundings.js';

const RING: readonly Direction[] = Array.from({ length: 12 }, (_, k) => ({
  azimuthDeg: 30 * k,
  elevationDeg: 0,
}));
/** Near enough to fit in the smallest room. */
const RING_DISTANCE_M = 0.9;

function directionOf({ azimuthDeg, elevationDeg }: Partial<Source>): Direction {
  return { azimuthDeg: azimuthDeg ?? 0, elevationDeg: elevationDeg ?? 0 };
}

async function measuredPaths(source: Partial<Source>, at: KeyPath, inputs: Inputs): Promise<SourcePaths> {
  const direction =
    (source.azimuthDeg ?? source.elevationDeg) === undefined ? undefined : directionOf(source);
  const read = async (key: keyof SourcePaths & keyof Source): Promise<Stereo | undefined> =>
    source[key] && (await inputs.path(source[key], [...at, key], direction));
  return {
    toInner: (await read('toInner'))!,
    toOuter: await read('toOuter'),
    toDrum: await read('toDrum'),
    toOpenEar: await read('toOpenEar'),
  };
}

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

function labelOf({ name, role, toInner, azimuthDeg }: Source, index: number): string {
  return `${name ?? `Source ${index + 1}`} (${role}, ${toInner ? 'measured' : `${azimuthDeg}°`})`;
}

/** Reads every file and evaluates every model, so that bad input shows before anything runs or is written. */
export async function buildScene(config: ScenarioConfig, readFile: ReadFile): Promise<Scene> {
  const scenario = config.value;
  const { sources, headset, controllers } = scenario;
  const inputs = new Inputs(config, readFile);
  const fittings = await fittingsOf(scenario, await earOf(scenario, inputs), inputs);
  const surroundings = await surroundingsOf(scenario, inputs);
  const needs = controllers.map(needsOf);
  const playsDry = needs.some(({ virtualSource, targets }) => virtualSource && !targets);

  const stagesOf = async (source: Source, stream: string, at: KeyPath): Promise<Stages<SourcePaths>> => {
    if (source.toInner) return [{ ...(await measuredPaths(source, at, inputs)), startSample: 0 }];
    if (source.role === 'virtual' && !needs.some(({ targets }) => targets)) return [];
    surroundings.warnIfUnmeasured(directionOf(source));
    const field = surroundings.field(directionOf(source), source.distanceM ?? DEFAULT_DISTANCE_M, stream);
    return fittings
      .filter(({ wear }, k) => k === 0 || (source.role === 'real' && wear !== fittings[k - 1].wear))
      .map(({ wear, startSample }) => ({ ...wear(field), startSample }));
  };

  const byRole = { virtual: [] as SceneSource[], real: [] as SceneSource[] };
  const unnamed = { virtual: 0, real: 0 };
  for (const [index, source] of sources.entries()) {
    const { role, name } = source;
    const at = ['sources', index];
    const stream = name === undefined ? `${role}/${unnamed[role]++}` : `named/${name}`;
    byRole[role].push({
      label: labelOf(source, index),
      stages: await stagesOf(source, stream, at),
      ...(await playableOf(source, { stream, at, dry: playsDry && role === 'virtual' }, scenario, inputs)),
    });
  }

  const calibrationPaths: SourcePaths[] = [];
  for (const [index, files] of (headset.calibrationPaths ?? []).entries()) {
    calibrationPaths.push(await measuredPaths(files, ['headset', 'calibrationPaths', index], inputs));
  }
  const calibratesOuter = needs.some(({ outerToInner }) => outerToInner);
  if (calibratesOuter && sources.some(({ toInner }) => !toInner)) {
    const ring = RING.map((direction, k) =>
      surroundings.field(direction, RING_DISTANCE_M, `calibration/${k}`),
    );
    calibrationPaths.push(...ring.map(fittings[0].wear));
  } else {
    const atHand = [...byRole.virtual, ...byRole.real].flatMap(({ stages }) => stages.slice(0, 1));
    calibrationPaths.push(...atHand.filter(({ toOuter }) => toOuter));
  }

  return {
    scenario,
    totalFrames: Math.round(scenario.durationS * scenario.sampleRate),
    ...byRole,
    seatings: fittings.map(({ driver, startSample }) => ({ ...driver, startSample })),
    calibrationPaths: calibratesOuter ? calibrationPaths : [],
    curves: await curvesOf(scenario, inputs),
    warnings: [...config.warnings, ...inputs.warnings],
  };
}
