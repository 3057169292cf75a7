import { needsOf } from '../../../dsp/controllers/index.js';
import { angleBetweenDeg, nearestDirection, type Direction } from '../../../dsp/direction.js';
import type { BenchTarget } from '../../../sim/result.js';
import type { ScenarioConfig } from '../../../sim/scenario/read.js';
import type { Source } from '../../../sim/scenario/source.js';
import type { Rig } from '../../rig.js';

/** A loudspeaker this near a source's direction stands for it. */
const SAME_DIRECTION_DEG = 5;
/** A take is held in memory, so that no disk can make it drop out. */
const MAX_DURATION_S = 600;

/** Which of the rig's loudspeakers does what. */
export interface Placement {
  /** For each of the scenario's sources: the loudspeaker that plays it, or that its target is measured from. */
  readonly loudspeakerOf: readonly (number | undefined)[];
  /** The same for the real sources alone. */
  readonly realLoudspeakers: readonly number[];
  readonly targets: BenchTarget[];
  readonly warnings: string[];
}

const moves = ({ trajectory, azimuthDegPerS }: Source): boolean => !!(trajectory?.length || azimuthDegPerS);

/** Throws an InputError for whatever in the scenario this rig cannot do. */
export function place(config: ScenarioConfig, rig: Rig): Placement {
  const { sources, controllers, listener, durationS } = config.value;
  const loudspeakers = rig.outputs.loudspeakers;
  const directions = loudspeakers.map(({ azimuthDeg, elevationDeg }): Direction => ({
    azimuthDeg,
    elevationDeg,
  }));
  const addOne = 'Add one to the rig file, under outputs.loudspeakers';
  if (durationS > MAX_DURATION_S)
    throw config.error(
      ['durationS'],
      `found ${durationS}, but a take on the bench lasts at most ${MAX_DURATION_S} s.`,
    );
  const calibrating = controllers.findIndex((options) => needsOf(options).outerToInner);
  if (calibrating >= 0 && loudspeakers.length === 0) {
    throw config.error(
      ['controllers', calibrating],
      `${controllers[calibrating].id} calibrates the path from outer to inner microphone, which takes a loudspeaker. ${addOne}.`,
    );
  }

  const turns = !!(listener.rotation?.length || listener.yawDegPerS);
  const wantsTargets = controllers.some((options) => needsOf(options).targets);
  const targets: BenchTarget[] = [];
  const warnings: string[] = [];
  let undirected = 0;
  const loudspeakerOf = sources.map((source, index) => {
    const at = ['sources', index];
    const direction = { azimuthDeg: source.azimuthDeg ?? 0, elevationDeg: source.elevationDeg ?? 0 };
    const nearest = directions.length > 0 ? nearestDirection(directions, direction) : undefined;
    const there =
      nearest !== undefined && angleBetweenDeg(directions[nearest], direction) <= SAME_DIRECTION_DEG;

    if (source.role === 'virtual') {
      if (!wantsTargets) return undefined;
      const measured = there && !source.toInner && !moves(source) && !turns;
      const from = source.toInner ? 'files' : 'head';
      targets.push(
        measured
          ? { source: index, from: 'loudspeaker', channel: loudspeakers[nearest].channel }
          : { source: index, from },
      );
      return measured ? nearest : undefined;
    }
    if (nearest === undefined)
      throw config.error(at, `a real source plays from a loudspeaker, and the rig has none. ${addOne}.`);
    if (moves(source) || turns || source.diffuse) {
      throw config.error(
        at,
        'on the bench a real source is one loudspeaker that stands still. Remove its motion, the head’s, or diffuse.',
      );
    }
    const chosen = source.azimuthDeg === undefined ? undirected++ % loudspeakers.length : nearest;
    if (source.azimuthDeg === undefined || !there) {
      const { channel, azimuthDeg } = loudspeakers[chosen];
      const why =
        source.azimuthDeg === undefined ? 'has no direction' : `has no loudspeaker at ${source.azimuthDeg}°`;
      warnings.push(
        `${config.place(at)}: this source ${why}, and plays from the one at ${azimuthDeg}° (output ${channel}).`,
      );
    }
    return chosen;
  });
  const realLoudspeakers = sources.flatMap(({ role }, index) =>
    role === 'real' ? loudspeakerOf[index]! : [],
  );
  return { loudspeakerOf, realLoudspeakers, targets, warnings };
}
