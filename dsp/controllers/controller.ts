import type { LevelTable } from '../bands.js';
import type { Filter } from '../filter.js';
import type { Ear, Pair, Stereo } from '../stereo.js';
import type { HearingPaths } from './hear-through/design.js';
import type { DrumMappings } from './in-ear/drum-mapping.js';

/** What was measured through the plant before the run. Responses leave out the loop latency. */
export interface Calibration {
  readonly driverToInner: Stereo;
  readonly driverToOuter: Stereo;
  /** The headphone-effect filter averaged over directions, for controllers that ask for it. */
  readonly outerToInner?: Stereo;
  /** Mean square of each microphone in silence. */
  readonly noisePower: { readonly inner: Pair<number>; readonly outer: Pair<number> };
}

/** The paths that a virtual source is meant to sound through. */
export interface Target {
  /** Impulse responses; for a moving source, those at the start. */
  readonly toInner: Stereo;
  readonly toOuter?: Stereo;
  readonly moves: boolean;
  /** Starts one ear of a path as a running filter, `delaySamples` late. It follows the source if that moves. */
  readonly filter: (path: 'toInner' | 'toOuter', ear: Ear, delaySamples?: number) => Filter;
}

/** All that a device can know before it starts. The true paths and the eardrum are not in it. */
export interface Device {
  readonly sampleRate: number;
  /** A drive sample written at time n reaches the driver at n + latencySamples. */
  readonly latencySamples: number;
  readonly calibration: Calibration;
  /** One for each virtual source, for controllers that ask. */
  readonly targets: readonly Target[];
  /** The largest drive that the driver can follow, if it has a limit. */
  readonly fullScale?: number;
  /** The contents of the controller's `curveFile`. */
  readonly curve?: LevelTable;
  readonly drumMappings?: DrumMappings;
  /** The calibration, joined with an average open ear. Needs `outerToInner`. */
  readonly hearing?: (ear: Ear) => HearingPaths;
}

/** The first `frames` samples of each array are valid, until `process` returns. */
export interface ControllerInput {
  readonly frames: number;
  readonly inner: Stereo;
  readonly outer: Stereo;
  /** The dry mono signal of each virtual source. */
  readonly program: readonly Float32Array[];
  /** All of them mixed as a music player would: mono to both sides, and stereo files as they are. */
  readonly stereo: Stereo;
}

/** Where an in-ear equalizer stands in one ear. */
export interface Equalization {
  /** The eardrum's response without the equalizer, and the wanted one: third octaves from 100 Hz to 10 kHz, zeroed at 1 kHz. */
  readonly estimateDb: readonly number[];
  readonly targetDb: readonly number[];
  readonly canalLengthMm?: number;
  /** What the 31 bands should do together, and the gain of each that achieves it. */
  readonly commandsDb: readonly number[];
  readonly bandGainsDb: readonly number[];
}

export interface Controller {
  /** How late it reproduces the targets: latency plus modeling delay. Absent if it does not reproduce them. */
  readonly targetDelaySamples?: number;
  /** Writes `input.frames` samples, of any number, to each ear of `drive`. Must not allocate. */
  process(input: ControllerInput, drive: Stereo): void;
  /** Why it may have diverged and what to try, as whole sentences. */
  divergenceCause?(): string;
  /** The latest design of an in-ear equalizer, once there is one. */
  readonly equalization?: (ear: Ear) => Equalization | undefined;
  /** When it found that the headset had moved. */
  reseatsNoticedS?(): number[];
  readonly hearThrough?: {
    /** The hear-through's part of the latest drive block. */
    readonly share: { readonly drive: Stereo };
    /** Its filter for the outer microphone, as it would be designed for that latency. */
    readonly filter: (ear: Ear, latencySamples: number) => Float32Array;
  };
}

/** What a scenario must supply before a controller can run. */
export interface Needs {
  readonly virtualSource?: boolean;
  /** The two channels of stereo files. */
  readonly stereo?: boolean;
  /** The virtual sources' paths. */
  readonly targets?: boolean;
  readonly targetToOuter?: boolean;
  /** An insert headset, modeled or measured. */
  readonly earpiece?: boolean;
  readonly curveFile?: string;
  readonly outerToInner?: boolean;
}
