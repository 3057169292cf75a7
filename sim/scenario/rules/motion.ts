import type { KeyPath } from '../../../formats/config/read.js';
import type { Scenario } from '../schema.js';
import type { Breach } from './breach.js';

function* waypointRules(points: readonly { atS: number }[] = [], at: KeyPath): Iterable<Breach> {
  const early = points.findIndex(({ atS }, k) => k > 0 && atS <= points[k - 1].atS);
  if (early > 0)
    yield [
      [...at, early, 'atS'],
      `found ${points[early].atS}, expected a time after the waypoint before, at ${points[early - 1].atS} s`,
    ];
}

export function* motionRules({ sources, listener }: Scenario): Iterable<Breach> {
  yield* waypointRules(listener.rotation, ['listener', 'rotation']);
  for (const [index, source] of sources.entries()) {
    const at = ['sources', index];
    yield* waypointRules(source.trajectory, [...at, 'trajectory']);
    const motions = [
      source.trajectory?.length,
      source.azimuthDegPerS,
      listener.rotation?.length,
      listener.yawDegPerS,
    ];
    if (source.toInner && motions.some(Boolean)) {
      yield [
        [...at, 'toInner'],
        'measured paths hold for one place, so neither this source nor the head can move. Give it a direction instead',
      ];
    }
  }
}
