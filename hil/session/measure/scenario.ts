import { stringify } from 'yaml';
import type { Rig } from '../../rig.js';
import type { Place } from '../channels.js';
import { responseName } from './files.js';

const SEATING_S = 2;

export interface Desk {
  readonly latencySamples: number;
  readonly leadSamples: number;
  readonly seatings: number;
  readonly micNoiseDb: number;
  /** Whether the outer microphones heard the drivers. */
  readonly leaks: boolean;
}

/** A scenario that simulates the measured headset, one seating after another. */
export function scenarioText(
  rig: Rig,
  { latencySamples, leadSamples, seatings, micNoiseDb, leaks }: Desk,
): string {
  const file = (seating: number, place: Place, channel?: number): object => ({
    file: responseName(seating, place, channel),
  });
  const driver = (seating: number): object => ({
    driverToInner: file(seating, 'inner'),
    driverToOuter: leaks ? file(seating, 'outer') : undefined,
    driverToDrum: rig.inputs.drum && file(seating, 'drum'),
  });
  const loudspeakers = rig.outputs.loudspeakers.map(({ channel }) => ({
    toInner: file(0, 'inner', channel),
    toOuter: file(0, 'outer', channel),
  }));
  const [first] = rig.outputs.loudspeakers;
  const place = first
    ? {
        azimuthDeg: first.azimuthDeg,
        elevationDeg: first.elevationDeg,
        ...loudspeakers[0],
        toDrum: rig.inputs.drum && file(0, 'drum', first.channel),
      }
    : { azimuthDeg: 0 };
  const events = Array.from({ length: seatings - 1 }, (_, k) => ({
    atS: (k + 1) * SEATING_S,
    reseat: driver(k + 1),
  }));
  const scenario = {
    version: 1,
    name: 'A measured headset',
    sampleRate: rig.sampleRate,
    durationS: seatings * SEATING_S,
    latencySamples: Math.max(1, latencySamples - leadSamples),
    headset: { type: 'measured', ...driver(0), micNoiseDb, calibrationPaths: first && loudspeakers },
    sources: [{ role: 'virtual', signal: 'white', ...place }],
    controllers: [{ type: 'fixed' }, { type: 'hybrid' }],
    events: events.length > 0 ? events : undefined,
  };
  const comments = [
    '# Written by "earbench hil measure", which replaces it: edit a copy. Simulate it with "earbench run".',
    `# The round trip took ${latencySamples} samples.${leadSamples > 0 ? ` The last ${leadSamples} are inside the responses, not in latencySamples.` : ''}`,
  ];
  return `${comments.join('\n')}\n${stringify(scenario, { aliasDuplicateObjects: false })}`;
}
