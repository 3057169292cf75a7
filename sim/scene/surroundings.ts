import { angleBetweenDeg, nearestDirection, type Direction } from '../../dsp/direction.js';
import { Random } from '../../dsp/random.js';
import { sphericalHead, type Field, type Head } from '../../models/head.js';
import { interpolatedHead } from '../../models/interpolated-head.js';
import { fromLoudspeaker } from '../../models/loudspeaker.js';
import { measuredField } from '../../models/measured-head.js';
import { arrivalsIn, fieldOf, type Arrival } from '../../models/room.js';
import type { Scenario } from '../scenario/schema.js';
import type { Inputs } from './inputs.js';

/** Further than this from every measurement, a blend no longer has the pinna's notches right. */
const WIDE_GAP_DEG = 15;

export interface Place {
  readonly direction: Direction;
  readonly distanceM: number;
  /** Names the random numbers of the room's tail. */
  readonly stream: string;
}

/** The listener's bare head in its room. */
export interface Surroundings {
  field(place: Place): Field;
  /** `field` without the direct sound; undefined if there is no modeled room. */
  reflections(place: Place): Field | undefined;
  /** `field` without the modeled room. */
  planeWave(direction: Direction): Field;
  /** For moving sources: the head alone, changing smoothly with direction. It warns if it is a guess `along` the way. */
  smoothHead(along: readonly Direction[]): Head;
  /** Adds the loudspeaker to a field from `smoothHead`. */
  emitted(atHead: Field): Field;
  warnIfUnmeasured(direction: Direction): void;
}

type Listener = Pick<Surroundings, 'smoothHead' | 'emitted' | 'warnIfUnmeasured'> & {
  head: Head;
  holdsRoom: boolean;
};

async function listenerOf(
  { listener: { head }, room, sampleRate }: Scenario,
  inputs: Inputs,
): Promise<Listener> {
  const measured =
    room && 'sofa' in room
      ? { ...room, measuredAt: 'entrance' as const, at: ['room', 'sofa'] }
      : 'sofa' in head && { ...head, at: ['listener', 'head', 'sofa'] };
  if (!measured) {
    const sphere = sphericalHead((head as { radiusMm: number }).radiusMm, sampleRate);
    return {
      head: sphere,
      holdsRoom: false,
      smoothHead: () => sphere,
      emitted: fromLoudspeaker(sampleRate),
      warnIfUnmeasured: () => undefined,
    };
  }
  const binaural = await inputs.binaural(measured.sofa, measured.at);
  const fields = new Map<number, Field>();
  const fieldAt = (index: number): Field => {
    if (!fields.has(index))
      fields.set(index, measuredField(binaural.response(index), measured.measuredAt, sampleRate));
    return fields.get(index)!;
  };
  const holdsRoom = binaural.kind === 'room';
  return {
    head: (direction) => fieldAt(nearestDirection(binaural.directions, direction)),
    holdsRoom,
    smoothHead(along) {
      if (holdsRoom)
        throw inputs.error(
          measured.at,
          `${measured.sofa} holds room responses, which cannot be blended for motion. Use an anechoic head, with room.rt60S.`,
        );
      const { directions } = binaural;
      const gapsDeg = along.map((to) => angleBetweenDeg(directions[nearestDirection(directions, to)], to));
      const gapDeg = Math.round(Math.max(...gapsDeg));
      if (gapDeg > WIDE_GAP_DEG) {
        inputs.warnings.add(
          `A moving source passes ${gapDeg}° from the nearest measurement in ${measured.sofa}, so its response there is a guess.`,
        );
      }
      return interpolatedHead(binaural.directions, fieldAt);
    },
    emitted: (field) => field,
    warnIfUnmeasured: (direction) => binaural.warnIfFar(direction),
  };
}

export async function surroundingsOf(scenario: Scenario, inputs: Inputs): Promise<Surroundings> {
  const { room, sampleRate, seed } = scenario;
  const { head, holdsRoom, ...listener } = await listenerOf(scenario, inputs);
  const asked = room && 'rt60S' in room && room.rt60S > 0 ? room : undefined;
  if (asked && holdsRoom)
    inputs.warnings.add('listener.head.sofa already holds a room, so the modeled room is left out.');
  const modeled = holdsRoom ? undefined : asked;

  const arrivalsAt = ({ direction, distanceM, stream }: Place): Arrival[] =>
    arrivalsIn(modeled!, direction, distanceM, new Random(seed, `room/${stream}`));
  const summed = (arrivals: readonly Arrival[]): Field =>
    listener.emitted(fieldOf(arrivals, head, sampleRate));
  const planeWave = (direction: Direction): Field => listener.emitted(head(direction));
  return {
    ...listener,
    planeWave,
    field: (place) => (modeled ? summed(arrivalsAt(place)) : planeWave(place.direction)),
    reflections(place) {
      const later = modeled ? arrivalsAt(place).slice(1) : [];
      return later.length > 0 ? summed(later) : undefined;
    },
  };
}
