import type { LevelTable } from '../../dsp/bands.js';
import type { UserFactory } from '../../dsp/controllers/user.js';
import type { MovingPath } from '../../dsp/filter.js';
import type { Signal } from '../../dsp/signals/signal.js';
import type { Pair, Stereo } from '../../dsp/stereo.js';
import type { Scenario } from '../scenario/schema.js';

export const PATH_NAMES = ['toInner', 'toOuter', 'toDrum', 'toOpenEar', 'toOpenDrum'] as const;
export type PathName = (typeof PATH_NAMES)[number];

/** From a source to the listener. */
export interface SourcePaths {
  readonly toInner: Stereo;
  readonly toOuter?: Stereo;
  readonly toDrum?: Stereo;
  /** To the inner microphone's place, without the headset. */
  readonly toOpenEar?: Stereo;
  /** To the eardrum, without the headset. */
  readonly toOpenDrum?: Stereo;
  /** For a moving source, the same paths as they change. The responses above are then those at the start. */
  readonly moving?: Readonly<Partial<Record<PathName, MovingPath>>>;
}

/** From each driver to its own side. */
export interface DriverPaths {
  readonly toInner: Stereo;
  readonly toOuter?: Stereo;
  readonly toDrum?: Stereo;
}

/** Paths in order of time, each holding from its `startSample`. The first starts at 0. */
export type Stages<Paths> = readonly (Paths & { readonly startSample: number })[];

export interface Playable {
  /** The mono signal from its first sample: the same on every call. */
  readonly start: () => Signal;
  /** Left and right of a stereo file, if a controller plays it dry. */
  readonly startStereo?: () => Pair<Signal>;
}

export interface SceneSource extends Playable {
  /** Absent for a wave of a diffuse field. */
  readonly label?: string;
  /** Empty for a virtual source that is only played dry. Otherwise a virtual source has one stage: its target. */
  readonly stages: Stages<SourcePaths>;
}

/** A scenario with its files read and its models evaluated: the truth that the simulation runs on. */
export interface Scene {
  readonly scenario: Scenario;
  readonly totalFrames: number;
  readonly virtual: readonly SceneSource[];
  readonly real: readonly SceneSource[];
  readonly seatings: Stages<DriverPaths>;
  /** Where loudspeakers stand for calibrating outer to inner. Empty unless a controller asks. */
  readonly calibrationPaths: readonly SourcePaths[];
  /** The curve files that controllers name, by file name. */
  readonly curves: ReadonlyMap<string, LevelTable>;
  /** Users' controllers, by file name. */
  readonly modules: ReadonlyMap<string, UserFactory>;
  readonly warnings: readonly string[];
}
