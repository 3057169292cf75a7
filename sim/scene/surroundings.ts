import type { Direction } from '../../dsp/direction.js';
import { Random } from '../../dsp/random.js';
import { sphericalHead, type Field, type Head } from '../../models/head.js';
import { fromLoudspeaker } from '../../models/loudspeaker.js';
import { measuredField, type MeasuredAt } from '../../models/measured-head.js';
import { arrivalsIn, fieldOf } from '../../models/room.js';
import type { Scenario } from '../scenario/schema.js';
import type { Binaural, Inputs } from './inputs.js';

/** The listener's bare head in its room. */
export interface Surroundings {
  /** `stream` names the random numbers of the room's tail. */
  field(direction: Direction, distanceM: number, stream: string): Field;
  warnIfUnmeasured(direction: Direction): void;
}

function headOf(binaural: Binaural, measuredAt: MeasuredAt, sampleRate: number): Head {
  const fields = new Map<number, Field>();
  return (direction) => {
    const nearest = binaural.nearest(direction);
    const field = fields.get(nearest) ?? measuredField(binaural.response(nearest), measuredAt, sampleRate);
    fields.set(nearest, field);
    return field;
  };
}

export async function surroundingsOf(
  { listener, room, sampleRate, seed }: Scenario,
  inputs: Inputs,
): Promise<Surroundings> {
  let binaural: Binaural | undefined;
  let head: Head;
  if (room && 'sofa' in room) {
    binaural = await inputs.binaural(room.sofa, ['room', 'sofa']);
    head = headOf(binaural, 'entrance', sampleRate);
  } else if ('sofa' in listener.head) {
    binaural = await inputs.binaural(listener.head.sofa, ['listener', 'head', 'sofa']);
    head = headOf(binaural, listener.head.measuredAt, sampleRate);
  } else {
    head = sphericalHead(listener.head.radiusMm, sampleRate);
  }

  let modeledRoom = room && 'rt60S' in room && room.rt60S > 0 ? room : undefined;
  if (modeledRoom && binaural?.kind === 'room') {
    inputs.warnings.add('listener.head.sofa already holds a room, so the modeled room is left out.');
    modeledRoom = undefined;
  }
  const emitted = binaural ? (field: Field): Field => field : fromLoudspeaker(sampleRate);
  return {
    warnIfUnmeasured: (direction) => binaural?.warnIfFar(direction),
    field(direction, distanceM, stream) {
      if (!modeledRoom) return emitted(head(direction));
      const arrivals = arrivalsIn(modeledRoom, direction, distanceM, new Random(seed, `room/${stream}`));
      return emitted(fieldOf(arrivals, head, sampleRate));
    },
  };
}
