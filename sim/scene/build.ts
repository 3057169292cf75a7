import { needsOf } from '../../dsp/controllers/index.js';
import type { Direction } from '../../dsp/direction.js';
import { Random } from '../../dsp/random.js';
import { SIGNALS } from '../../dsp/signals/index.js';
import { atLevel, looped } from '../../dsp/signals/signal.js';
import type { Stereo } from '../../dsp/stereo.js';
import type { KeyPath } from '../../formats/config/read.js';
import type { ScenarioConfig } from '../scenario/read.js';
import type { Scenario } from '../scenario/schema.js';
import { DEFAULT_DISTANCE_M, type Source } from '../scenario/source.js';
import { seatingsOf, wearing } from './headset.js';
import { Inputs, type ReadFile } from './inputs.js';
import type { Scene, SceneSource, SourcePaths } from './scene.js';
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
  const read = async (key: keyof SourcePaths): Promise<Stereo | undefined> =>
    source[key] && (await inputs.path(source[key], [...at, key], direction));
  return {
    toInner: (await read('toInner'))!,
    toOuter: await read('toOuter'),
    toDrum: await read('toDrum'),
    toOpenEar: await read('toOpenEar'),
  };
}

async function signalOf(
  source: Source,
  stream: string,
  at: KeyPath,
  scenario: Scenario,
  inputs: Inputs,
): Promise<SceneSource['start']> {
  const { signal, levelDb } = source;
  if (typeof signal === 'string') {
    return () =>
      SIGNALS[signal](levelDb!, new Random(scenario.seed, `signal/${stream}`), scenario.sampleRate);
  }
  const samples = await inputs.signal(signal, [...at, 'signal']);
  const clip = levelDb === undefined ? samples : atLevel(samples, levelDb);
  return () => looped(clip);
}

function labelOf({ name, role, toInner, azimuthDeg }: Source, index: number): string {
  return `${name ?? `Source ${index + 1}`} (${role}, ${toInner ? 'measured' : `${azimuthDeg}°`})`;
}

/** Reads every file and evaluates every model, so that bad input shows before anything runs or is written. */
export async function buildScene(config: ScenarioConfig, readFile: ReadFile): Promise<Scene> {
  const scenario = config.value;
  const { sources, headset, controllers } = scenario;
  const inputs = new Inputs(config, readFile);
  const seatings = await seatingsOf(scenario, inputs);
  const surroundings = await surroundingsOf(scenario, inputs);
  const wear = wearing(scenario);

  const byRole = { virtual: [] as SceneSource[], real: [] as SceneSource[] };
  const unnamed = { virtual: 0, real: 0 };
  for (const [index, source] of sources.entries()) {
    const at = ['sources', index];
    const stream =
      source.name === undefined ? `${source.role}/${unnamed[source.role]++}` : `named/${source.name}`;
    if (!source.toInner) surroundings.warnIfUnmeasured(directionOf(source));
    byRole[source.role].push({
      label: labelOf(source, index),
      paths: source.toInner
        ? await measuredPaths(source, at, inputs)
        : wear(surroundings.field(directionOf(source), source.distanceM ?? DEFAULT_DISTANCE_M, stream)),
      start: await signalOf(source, stream, at, scenario, inputs),
    });
  }

  const calibrationPaths: SourcePaths[] = [];
  for (const [index, files] of (headset.calibrationPaths ?? []).entries()) {
    calibrationPaths.push(await measuredPaths(files, ['headset', 'calibrationPaths', index], inputs));
  }
  const calibratesOuter = controllers.some((controller) => needsOf(controller).outerToInner);
  if (calibratesOuter && sources.some(({ toInner }) => !toInner)) {
    calibrationPaths.push(
      ...RING.map((direction, k) => wear(surroundings.field(direction, RING_DISTANCE_M, `calibration/${k}`))),
    );
  } else {
    calibrationPaths.push(
      ...[...byRole.virtual, ...byRole.real].map(({ paths }) => paths).filter(({ toOuter }) => toOuter),
    );
  }

  return {
    scenario,
    totalFrames: Math.round(scenario.durationS * scenario.sampleRate),
    ...byRole,
    seatings,
    calibrationPaths: calibratesOuter ? calibrationPaths : [],
    warnings: [...config.warnings, ...inputs.warnings],
  };
}
