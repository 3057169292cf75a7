/** A direction as in SOFA: azimuth 0 is ahead and 90 to the left; elevation 90 is overhead. */
export interface Direction {
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
}

/** Ahead, left, up. */
export type Vector = readonly [x: number, y: number, z: number];

const RADIANS_PER_DEG = Math.PI / 180;

export function unitVector({ azimuthDeg, elevationDeg }: Direction): Vector {
  const azimuth = azimuthDeg * RADIANS_PER_DEG;
  const elevation = elevationDeg * RADIANS_PER_DEG;
  return [
    Math.cos(azimuth) * Math.cos(elevation),
    Math.sin(azimuth) * Math.cos(elevation),
    Math.sin(elevation),
  ];
}

export function directionOf([x, y, z]: Vector): Direction {
  return {
    azimuthDeg: Math.atan2(y, x) / RADIANS_PER_DEG,
    elevationDeg: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEG,
  };
}

export function angleBetweenDeg(a: Direction, b: Direction): number {
  const [u, v] = [unitVector(a), unitVector(b)];
  const cosine = u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  return Math.acos(Math.max(-1, Math.min(1, cosine))) / RADIANS_PER_DEG;
}

/** Index of the candidate at the smallest angle from `wanted`. */
export function nearestDirection(candidates: readonly Direction[], wanted: Direction): number {
  const angles = candidates.map((candidate) => angleBetweenDeg(candidate, wanted));
  return angles.reduce((best, angle, index) => (angle < angles[best] ? index : best), 0);
}
