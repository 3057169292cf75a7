import { distanceToWallM } from '../../../models/room.js';
import { trajectoryOf } from '../../scene/trajectory.js';
import type { Scenario } from '../schema.js';
import type { Breach } from './breach.js';

export function* sourceRules({ sources, room, listener }: Scenario): Iterable<Breach> {
  for (const [index, source] of sources.entries()) {
    const at = ['sources', index];
    const { name, role, toInner, toOuter, distanceM } = source;
    if (name !== undefined && sources.findIndex((other) => other.name === name) < index) {
      yield [[...at, 'name'], `two sources are called "${name}". Rename one`];
    }
    const stray = (['toOuter', 'toDrum', 'toOpenEar'] as const).find((key) => source[key]);
    if (!toInner && stray)
      yield [[...at, stray], `${stray} needs toInner beside it, measured from the same place`];
    if (role === 'real' && toInner && !toOuter) {
      yield [at, 'a real source reaches both microphones, so it needs toOuter as well as toInner'];
    }
    if (!toInner && room && 'rt60S' in room && distanceM !== undefined) {
      const wallM = distanceToWallM(room, trajectoryOf(source, listener).at(0));
      if (distanceM > wallM) {
        const fix = 'Lower distanceM, or enlarge room.sizeM';
        yield [
          [...at, 'distanceM'],
          `${distanceM} m is outside the room, which ends after ${wallM.toFixed(2)} m in that direction. ${fix}`,
        ];
      }
    }
  }
}

export function* diffuseRules({ sources }: Scenario): Iterable<Breach> {
  for (const [index, source] of sources.entries()) {
    const at = ['sources', index];
    if (!source.diffuse) continue;
    const placed = (
      ['azimuthDeg', 'elevationDeg', 'azimuthDegPerS', 'trajectory', 'distanceM', 'toInner'] as const
    ).find((key) => key in source);
    if (placed) yield [[...at, placed], `a diffuse source comes from everywhere. Remove ${placed}`];
    if (source.role !== 'real')
      yield [[...at, 'diffuse'], 'only a real source can be diffuse. Add role: real'];
    if (source.signal === 'sweep')
      yield [
        [...at, 'signal'],
        'a sweep is the same from every direction, so it cannot be diffuse. Use pink',
      ];
  }
}
