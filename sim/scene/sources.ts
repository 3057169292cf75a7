import type { Direction } from '../../dsp/direction.js';
import type { Stereo } from '../../dsp/stereo.js';
import type { KeyPath } from '../../formats/config/read.js';
import { evenDirections } from '../../models/room.js';
import type { Scenario } from '../scenario/schema.js';
import { DEFAULT_DISTANCE_M, DIFFUSE_WAVES, type Source } from '../scenario/source.js';
import type { Fitting } from './headsets/headset.js';
import type { Inputs } from './inputs.js';
import { keysAlong, movingPaths } from './motion.js';
import { playableOf } from './program.js';
import type { SceneSource, SourcePaths, Stages } from './scene.js';
import type { Surroundings } from './surroundings.js';
import { trajectoryOf } from './trajectory.js';

const DIFFUSE_DIRECTIONS = evenDirections(DIFFUSE_WAVES);
/** At this many moments, a trajectory is held against a measured head's directions. */
const SPOT_CHECKS = 98;

export interface Setting {
  readonly scenario: Scenario;
  readonly inputs: Inputs;
  readonly surroundings: Surroundings;
  readonly fittings: Stages<Fitting>;
  /** Whether any controller needs the virtual sources' paths, and their stereo channels. */
  readonly wanted: { readonly targets: boolean; readonly stereo: boolean };
}

export async function measuredPaths(
  source: Partial<Source>,
  at: KeyPath,
  inputs: Inputs,
): Promise<SourcePaths> {
  const { azimuthDeg, elevationDeg } = source;
  const direction: Direction | undefined =
    (azimuthDeg ?? elevationDeg) === undefined
      ? undefined
      : { azimuthDeg: azimuthDeg ?? 0, elevationDeg: elevationDeg ?? 0 };
  const read = async (key: keyof SourcePaths & keyof Source): Promise<Stereo | undefined> =>
    source[key] && (await inputs.path(source[key], [...at, key], direction));
  return {
    toInner: (await read('toInner'))!,
    toOuter: await read('toOuter'),
    toDrum: await read('toDrum'),
    toOpenEar: await read('toOpenEar'),
  };
}

/** A virtual source keeps its first target; a real one changes whenever a reseat changes what gets in. */
function staged(
  { role }: Source,
  { fittings }: Setting,
  pathsWith: (wear: Fitting['wear']) => SourcePaths,
): Stages<SourcePaths> {
  return fittings
    .filter(({ wear }, k) => k === 0 || (role === 'real' && wear !== fittings[k - 1].wear))
    .map(({ wear, startSample }) => ({ ...pathsWith(wear), startSample }));
}

function directionalStages(source: Source, stream: string, setting: Setting): Stages<SourcePaths> {
  const { scenario, surroundings } = setting;
  const trajectory = trajectoryOf(source, scenario.listener);
  const place = { direction: trajectory.at(0), distanceM: source.distanceM ?? DEFAULT_DISTANCE_M, stream };
  const field = surroundings.field(place);
  if (trajectory.fastestDegPerS === 0) {
    surroundings.warnIfUnmeasured(place.direction);
    return staged(source, setting, (wear) => wear(field));
  }
  const along = Array.from({ length: SPOT_CHECKS }, (_, k) =>
    trajectory.at((k * scenario.durationS) / (SPOT_CHECKS - 1)),
  );
  const keys = keysAlong(trajectory, surroundings.smoothHead(along), scenario.sampleRate);
  const reflections = surroundings.reflections(place);
  return staged(source, setting, (wear) => ({
    ...wear(field),
    moving: movingPaths(
      keys,
      (atHead) => wear(surroundings.emitted(atHead)),
      reflections && wear(reflections),
    ),
  }));
}

function labelOf(index: number, { sources, listener }: Scenario): string {
  const { name = `Source ${index + 1}`, role, toInner } = sources[index];
  if (toInner) return `${name} (${role}, measured)`;
  const { at, fastestDegPerS } = trajectoryOf(sources[index], listener);
  return `${name} (${role}, ${fastestDegPerS > 0 ? 'moving, from ' : ''}${at(0).azimuthDeg}°)`;
}

/** What one entry of `sources` puts in the scene: one source, or the plane waves of a diffuse field. `stream` names its random numbers. */
export async function sourcesOf(index: number, stream: string, setting: Setting): Promise<SceneSource[]> {
  const { scenario, inputs, surroundings, wanted } = setting;
  const source = scenario.sources[index];
  const at = ['sources', index];
  if (source.diffuse) {
    const waves: SceneSource[] = [];
    for (const [wave, direction] of DIFFUSE_DIRECTIONS.entries()) {
      const field = surroundings.planeWave(direction);
      const part = { index: wave, count: DIFFUSE_DIRECTIONS.length };
      waves.push({
        stages: staged(source, setting, (wear) => wear(field)),
        ...(await playableOf(index, { stream: `${stream}/${wave}`, part }, scenario, inputs)),
      });
    }
    return waves;
  }
  const isVirtual = source.role === 'virtual';
  let stages: Stages<SourcePaths> = [];
  if (source.toInner) stages = [{ ...(await measuredPaths(source, at, inputs)), startSample: 0 }];
  else if (!isVirtual || wanted.targets) stages = directionalStages(source, stream, setting);
  const playable = await playableOf(index, { stream, stereo: isVirtual && wanted.stereo }, scenario, inputs);
  return [{ label: labelOf(index, scenario), stages, ...playable }];
}
