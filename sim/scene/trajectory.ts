import type { Direction } from '../../dsp/direction.js';
import type { Scenario } from '../scenario/schema.js';
import type { Source } from '../scenario/source.js';

/** A source's direction as the listener's head sees it. */
export interface Trajectory {
  readonly at: (timeS: number) => Direction;
  readonly fastestDegPerS: number;
}

interface Course {
  at(timeS: number): number;
  readonly fastestPerS: number;
}

/** From `start`, in straight lines through the waypoints, with a steady turn on top. */
function courseOf(
  start: number,
  waypoints: readonly (readonly [atS: number, value?: number])[],
  perS = 0,
): Course {
  const points = [{ atS: 0, value: start }];
  for (const [atS, value] of waypoints) {
    const point = { atS, value: value ?? points.at(-1)!.value };
    points[atS === 0 ? 0 : points.length] = point;
  }
  const slopes = points.map(({ atS, value }, k) =>
    k + 1 < points.length ? (points[k + 1].value - value) / (points[k + 1].atS - atS) : 0,
  );
  return {
    at(timeS) {
      // By bisection: a head tracker's log has many thousands of points.
      let k = 0;
      for (let after = points.length; after - k > 1;) {
        const middle = (k + after) >> 1;
        if (points[middle].atS <= timeS) k = middle;
        else after = middle;
      }
      return points[k].value + slopes[k] * (timeS - points[k].atS) + perS * timeS;
    },
    fastestPerS: slopes.reduce((most, slope) => Math.max(most, Math.abs(slope + perS)), 0),
  };
}

export function trajectoryOf(
  source: Source,
  { yawDegPerS, rotation = [] }: Scenario['listener'],
): Trajectory {
  const { azimuthDeg = 0, elevationDeg = 0, azimuthDegPerS, trajectory = [] } = source;
  const azimuth = courseOf(
    azimuthDeg,
    trajectory.map((point) => [point.atS, point.azimuthDeg]),
    azimuthDegPerS,
  );
  const elevation = courseOf(
    elevationDeg,
    trajectory.map((point) => [point.atS, point.elevationDeg]),
  );
  const yaw = courseOf(
    0,
    rotation.map((point) => [point.atS, point.yawDeg]),
    yawDegPerS,
  );
  return {
    at: (timeS) => ({ azimuthDeg: azimuth.at(timeS) - yaw.at(timeS), elevationDeg: elevation.at(timeS) }),
    fastestDegPerS: Math.hypot(azimuth.fastestPerS + yaw.fastestPerS, elevation.fastestPerS),
  };
}
