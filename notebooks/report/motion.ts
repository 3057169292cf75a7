import type { Scenario } from '../../sim/scenario/schema.js';
import type { Source } from '../../sim/scenario/source.js';
import { trajectoryOf } from '../../sim/scene/trajectory.js';
import { listText, sourceName } from './wording.js';

type Stage = Pick<Scenario, 'sources' | 'listener'>;

/** In the room, whatever the head does. Waypoints that all lie in one place are no motion. */
function speedDegPerS(source: Source, listener: Scenario['listener']): number {
  return trajectoryOf(source, { ...listener, yawDegPerS: 0, rotation: [] }).fastestDegPerS;
}

/** As fast as a still source seems to move. */
export function headSpeedDegPerS(listener: Scenario['listener']): number {
  return trajectoryOf({ role: 'real', signal: 'white' }, listener).fastestDegPerS;
}

export function movingSources({ sources, listener }: Stage): Source[] {
  return sources.filter((source) => speedDegPerS(source, listener) > 0);
}

const speedText = (degPerS: number): string => `${Number(degPerS.toPrecision(3))}° a second`;
const steadyText = (degPerS: number): string =>
  `to the ${degPerS > 0 ? 'left' : 'right'} at ${speedText(Math.abs(degPerS))}`;

/** What moves, and how fast, in one sentence; undefined if all is still. */
export function motionText(scenario: Stage): string | undefined {
  const { sources, listener } = scenario;
  const clauses = movingSources(scenario).map((source) => {
    const name = sourceName(sources, sources.indexOf(source));
    return source.trajectory?.length
      ? `${name} follows a trajectory at up to ${speedText(speedDegPerS(source, listener))}`
      : `${name} circles the listener ${steadyText(source.azimuthDegPerS!)}`;
  });
  const turn = headSpeedDegPerS(listener);
  if (turn > 0) {
    const how = listener.rotation?.length ? `at up to ${speedText(turn)}` : steadyText(listener.yawDegPerS!);
    clauses.push(`${clauses.length > 0 ? 'the' : 'The'} head turns ${how}`);
  }
  return clauses.length > 0 ? `${listText(clauses)}.` : undefined;
}
