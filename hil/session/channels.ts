import { EAR_NAMES, EARS, type Ear } from '../../dsp/stereo.js';
import type { Rig } from '../rig.js';

export type Place = 'inner' | 'outer' | 'drum';

export interface Microphone {
  readonly place: Place;
  readonly ear: Ear;
  readonly channel: number;
}

export function placesOf({ inputs }: Rig): Place[] {
  return inputs.drum ? ['inner', 'outer', 'drum'] : ['inner', 'outer'];
}

export function microphonesOf(rig: Rig): Microphone[] {
  return placesOf(rig).flatMap((place) =>
    EARS.map((ear) => ({ place, ear, channel: rig.inputs[place]![ear] })),
  );
}

export function inputsOf(rig: Rig): number[] {
  const channels = microphonesOf(rig).map(({ channel }) => channel);
  return rig.inputs.loopback ? [...channels, rig.inputs.loopback] : channels;
}

export function inputName(rig: Rig, channel: number): string {
  const microphone = microphonesOf(rig).find((candidate) => candidate.channel === channel);
  return `${microphone ? `${EAR_NAMES[microphone.ear]} ${microphone.place} microphone` : 'loopback'} (input ${channel})`;
}

export function outputName({ outputs }: Rig, channel: number): string {
  const loudspeaker = outputs.loudspeakers.find((candidate) => candidate.channel === channel);
  const name = loudspeaker
    ? `loudspeaker at ${loudspeaker.azimuthDeg}°`
    : `${EAR_NAMES[outputs.drivers.indexOf(channel)]} driver`;
  return `${name} (output ${channel})`;
}

/** The drivers, then the loudspeakers. */
export function outputsOf({ outputs }: Rig): number[] {
  return [...outputs.drivers, ...outputs.loudspeakers.map(({ channel }) => channel)];
}
