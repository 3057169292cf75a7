import type { Scenario } from '../schema.js';
import { DIFFUSE_WAVES } from '../source.js';
import type { Breach } from './breach.js';

/** Of all the modeled responses of a scene, and again of all the measured ones: 1 GiB, and four times that in running filters. */
export const MAX_RESPONSE_SAMPLES = 2 ** 28;
/** What loudspeaker, head and headset add to a room's response, at most. */
const HEAD_AND_HEADSET_S = 0.08;
/** Four places on each side. */
const PATHS = 8;

/** Keys that are each within their range can multiply to more than memory holds. */
export function* sizeRules({ sources, room, headset, events, sampleRate }: Scenario): Iterable<Breach> {
  const roomS = room && 'rt60S' in room ? (room.lengthS ?? room.rt60S) : 0;
  // Only an insert lets other sound in after a reseat.
  const seatings = headset.type === 'insert' ? 1 + events.filter((event) => 'reseat' in event).length : 1;
  let seconds = 0;
  for (const { role, diffuse, toInner } of sources) {
    const eachS = diffuse ? DIFFUSE_WAVES * HEAD_AND_HEADSET_S : roomS + HEAD_AND_HEADSET_S;
    if (!toInner) seconds += PATHS * eachS * (role === 'real' ? seatings : 1);
  }
  const share = (seconds * sampleRate) / MAX_RESPONSE_SAMPLES;
  if (share <= 1) return;
  yield [
    ['sources'],
    `their responses would take ${share.toFixed(1)} GiB, and the limit is 1. Use fewer sources or reseats, a shorter room.lengthS, or a lower sampleRate`,
  ];
}
