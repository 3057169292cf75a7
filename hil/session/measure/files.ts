import type { Rig } from '../../rig.js';
import { placesOf, type Place } from '../channels.js';

export const [RESULT, SCENARIO] = ['result.json', 'scenario.yaml'];

/** One stereo file of responses. */
export interface ResponseFile {
  readonly name: string;
  readonly place: Place;
  /** The outputs that its left and right channels were played from. */
  readonly outputs: readonly number[];
}

/** `seating` counts from 0. Without `loudspeaker`, the file is the drivers'. */
export function responseName(seating: number, place: Place, loudspeaker?: number): string {
  return `seating-${seating + 1}/${loudspeaker ? `loudspeaker-${loudspeaker}` : 'driver'}-${place}.wav`;
}

export function responseFiles(rig: Rig, seating: number): ResponseFile[] {
  return [undefined, ...rig.outputs.loudspeakers.map(({ channel }) => channel)].flatMap((channel) =>
    placesOf(rig).map((place) => ({
      name: responseName(seating, place, channel),
      place,
      outputs: channel ? [channel, channel] : rig.outputs.drivers,
    })),
  );
}

/** All that a measurement may write. */
export function fileNames(rig: Rig, seatings: number): string[] {
  const responses = Array.from({ length: seatings }, (_, seating) => responseFiles(rig, seating));
  return [RESULT, SCENARIO, ...responses.flat().map(({ name }) => name)];
}
