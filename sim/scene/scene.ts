import type { Signal } from '../../dsp/signals/signal.js';
import type { Stereo } from '../../dsp/stereo.js';
import type { Scenario } from '../scenario/schema.js';

/** From a source to the listener, who wears the headset except in `toOpenEar`. */
export interface SourcePaths {
  readonly toInner: Stereo;
  readonly toOuter?: Stereo;
  readonly toDrum?: Stereo;
  readonly toOpenEar?: Stereo;
}

/** From each driver to its own side, as the headset sits from `startSample` on. */
export interface Seating {
  readonly startSample: number;
  readonly toInner: Stereo;
  readonly toOuter?: Stereo;
  readonly toDrum?: Stereo;
}

export interface SceneSource {
  readonly label: string;
  readonly paths: SourcePaths;
  /** The source's signal from its first sample: the same on every call. */
  start(): Signal;
}

/** A scenario with its files read and its models evaluated: the truth that the simulation runs on. */
export interface Scene {
  readonly scenario: Scenario;
  readonly totalFrames: number;
  readonly virtual: readonly SceneSource[];
  readonly real: readonly SceneSource[];
  /** In order of time; the first starts at 0. */
  readonly seatings: readonly Seating[];
  /** Where loudspeakers stand for calibrating outer to inner. Empty unless a controller asks. */
  readonly calibrationPaths: readonly SourcePaths[];
  readonly warnings: readonly string[];
}
