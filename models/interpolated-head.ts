import { unitVector, type Direction } from '../dsp/direction.js';
import { aligned, alignmentSize, interpolated, type AlignedResponse } from '../dsp/interpolate-responses.js';
import { perEar, type Pair, type Stereo } from '../dsp/stereo.js';
import type { Field, Head } from './head.js';

const NEIGHBORS = 4;
/** A measured response may grow by this much once it is moved to another arrival time. */
const SLACK = 1.25;

/**
 * A measured head that changes smoothly with direction. It blends the nearest measurements with weights that fall to 0 just
 * as one is replaced by the next, and gives a measurement itself in its own direction.
 */
export function interpolatedHead(
  directions: readonly Direction[],
  fieldAt: (measurement: number) => Field,
): Head {
  // One measurement for each direction: a file may repeat them at several distances.
  const firstAt = new Map<string, number>();
  for (const [index, direction] of directions.entries()) {
    const key = String(unitVector(direction).map((part) => Math.round(1e4 * part)));
    if (!firstAt.has(key)) firstAt.set(key, index);
  }
  const places = [...firstAt.values()];
  const vectors = places.map((index) => unitVector(directions[index]));
  const first = fieldAt(places[0]);
  const taps = Math.ceil(SLACK * Math.max(...[...first.openEar, ...first.outer].map(({ length }) => length)));
  const known = new Map<number, Record<keyof Field, Pair<AlignedResponse>>>();
  const alignedAt = (index: number): Record<keyof Field, Pair<AlignedResponse>> => {
    if (!known.has(index)) {
      const align = (pair: Stereo): Pair<AlignedResponse> =>
        perEar((ear) => aligned(pair[ear].subarray(0, taps), alignmentSize(taps)));
      const { openEar, outer } = fieldAt(index);
      known.set(index, { openEar: align(openEar), outer: align(outer) });
    }
    return known.get(index)!;
  };

  return (direction) => {
    const [x, y, z] = unitVector(direction);
    const nearest = vectors
      .map((v, k) => ({
        index: places[k],
        distance: Math.max(1e-9, Math.sqrt((v[0] - x) ** 2 + (v[1] - y) ** 2 + (v[2] - z) ** 2)),
      }))
      .sort((a, b) => a.distance - b.distance);
    // Many measurements can be equally near, as around a gap at a pole; then all of them count.
    const beyond = nearest.findIndex(
      ({ distance }, k) => k >= NEIGHBORS && distance > 1.001 * nearest[0].distance,
    );
    const reach = beyond < 0 ? 3 : nearest[beyond].distance;
    const used = nearest
      .slice(0, beyond < 0 ? undefined : beyond)
      .map(({ index, distance }) => ({ index, weight: (reach - distance) ** 2 / distance }));
    const total = used.reduce((sum, { weight }) => sum + weight, 0);
    const blend = (place: keyof Field): Stereo =>
      perEar((ear) =>
        interpolated(
          used.map(({ index, weight }) => ({
            response: alignedAt(index)[place][ear],
            weight: weight / total,
          })),
          taps,
        ),
      );
    return { openEar: blend('openEar'), outer: blend('outer') };
  };
}
