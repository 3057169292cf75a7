import { directionOf, unitVector, type Direction, type Vector } from '../dsp/direction.js';
import type { Random } from '../dsp/random.js';
import { perEar, type Stereo } from '../dsp/stereo.js';
import { ROOM_SOUND_SPEED_M_PER_S as C } from './air.js';
import type { Field, Head } from './head.js';

export interface Room {
  readonly rt60S: number;
  /** Length, width and height. The listener faces along the length. */
  readonly sizeM: Vector;
  /** Reflections later than this after the direct sound are left out. */
  readonly lengthS?: number;
}

/** A plane wave at the listener, relative to the direct sound. */
export interface Arrival {
  readonly direction: Direction;
  readonly delayS: number;
  readonly gain: number;
}

/** The listener's place as a share of each dimension: off center, so that reflections do not coincide. */
const LISTENER_AT: Vector = [0.47, 0.52, 0.45];
/** Image sources up to this delay; a statistical tail after it. */
const EARLY_S = 0.015;
const TAIL_ARRIVALS_PER_S = 6000;

/** Spread evenly over the sphere, on a golden-angle spiral. */
export function evenDirections(count: number): Direction[] {
  return Array.from({ length: count }, (_, k) => ({
    azimuthDeg: (k * 180 * (3 - Math.sqrt(5))) % 360,
    elevationDeg: (Math.asin((2 * k + 1) / count - 1) * 180) / Math.PI,
  }));
}
const TAIL_DIRECTIONS = evenDirections(32);

/** How far a source can be from the listener in this direction before it meets a wall. */
export function distanceToWallM({ sizeM }: Room, direction: Direction): number {
  const distances = unitVector(direction).map(
    (part, axis) => (sizeM[axis] * (part > 0 ? 1 - LISTENER_AT[axis] : LISTENER_AT[axis])) / Math.abs(part),
  );
  return Math.min(...distances);
}

/** A shoebox's image sources, with one wall absorption for all frequencies, from Eyring's formula. */
function earlyArrivals(
  { rt60S, sizeM }: Room,
  direction: Direction,
  distanceM: number,
  untilS: number,
): Arrival[] {
  const [length, width, height] = sizeM;
  const freePathM = (2 * length * width * height) / (length * width + length * height + width * height);
  const reflection = 10 ** ((-3 * freePathM) / (C * rt60S));
  const reachM = distanceM + C * untilS;
  const [xs, ys, zs] = unitVector(direction).map((part, axis) => {
    const listener = LISTENER_AT[axis] * sizeM[axis];
    const source = listener + part * distanceM;
    const most = Math.ceil(reachM / sizeM[axis]) + 1;
    return Array.from({ length: 2 * most + 1 }, (_, k) => {
      const cell = k - most;
      const image = cell * sizeM[axis] + (cell % 2 === 0 ? source : sizeM[axis] - source);
      return { offsetM: image - listener, bounces: Math.abs(cell) };
    });
  });
  const arrivals: Arrival[] = [{ direction, delayS: 0, gain: 1 }];
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        const pathM = Math.hypot(x.offsetM, y.offsetM, z.offsetM);
        const bounces = x.bounces + y.bounces + z.bounces;
        if (bounces === 0 || pathM >= reachM) continue;
        arrivals.push({
          direction: directionOf([x.offsetM, y.offsetM, z.offsetM]),
          delayS: (pathM - distanceM) / C,
          gain: (reflection ** bounces * distanceM) / pathM,
        });
      }
    }
  }
  return arrivals;
}

/**
 * The direct sound, early reflections, and a diffuse tail of random sign and direction. The tail carries the
 * power that the images would: 4πc·r²/V a second, falling 60 dB in `rt60S`.
 */
export function arrivalsIn(room: Room, direction: Direction, distanceM: number, random: Random): Arrival[] {
  const { rt60S, sizeM, lengthS = rt60S } = room;
  const arrivals = earlyArrivals(room, direction, distanceM, Math.min(EARLY_S, lengthS));
  const powerPerS = (4 * Math.PI * C * distanceM ** 2) / (sizeM[0] * sizeM[1] * sizeM[2]);
  for (let slotS = EARLY_S; slotS < lengthS; slotS += 1 / TAIL_ARRIVALS_PER_S) {
    const delayS = slotS + random.uniform() / TAIL_ARRIVALS_PER_S;
    const decay = 10 ** ((-3 * (delayS + distanceM / C)) / rt60S);
    const gain = random.pick([-1, 1]) * Math.sqrt(powerPerS / TAIL_ARRIVALS_PER_S) * decay;
    arrivals.push({ direction: random.pick(TAIL_DIRECTIONS), delayS, gain });
  }
  return arrivals;
}

/** The sum of the head's responses to the arrivals, each delayed by whole samples. */
export function fieldOf(arrivals: readonly Arrival[], head: Head, sampleRate: number): Field {
  const fields = new Map<Direction, Field>();
  for (const { direction } of arrivals) fields.set(direction, fields.get(direction) ?? head(direction));
  const sum = (place: keyof Field): Stereo =>
    perEar((ear) => {
      const parts = arrivals.map(({ direction, delayS, gain }) => {
        return { response: fields.get(direction)![place][ear], at: Math.round(delayS * sampleRate), gain };
      });
      const total = new Float32Array(
        parts.reduce((end, { response, at }) => Math.max(end, at + response.length), 0),
      );
      for (const { response, at, gain } of parts) {
        for (let n = 0; n < response.length; n++) total[at + n] += gain * response[n];
      }
      return total;
    });
  return { openEar: sum('openEar'), outer: sum('outer') };
}
