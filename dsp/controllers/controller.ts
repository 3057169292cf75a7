import type { Pair, Stereo } from '../stereo.js';

/** What was measured through the plant before the run. Responses leave out the loop latency. */
export interface Calibration {
  readonly driverToInner: Stereo;
  readonly driverToOuter: Stereo;
  /** The headphone-effect filter averaged over directions, for controllers that ask for it. */
  readonly outerToInner?: Stereo;
  /** Mean square of each microphone in silence. */
  readonly noisePower: { readonly inner: Pair<number>; readonly outer: Pair<number> };
}

/** The impulse responses that a virtual source is meant to sound through. */
export interface Target {
  readonly toInner: Stereo;
  readonly toOuter?: Stereo;
}

/** All that a device can know before it starts. The true paths and the eardrum are not in it. */
export interface Device {
  readonly sampleRate: number;
  /** A drive sample written at time n reaches the driver at n + latencySamples. */
  readonly latencySamples: number;
  readonly calibration: Calibration;
  /** One for each virtual source. */
  readonly targets: readonly Target[];
}

/** The first `frames` samples of each array are valid, until `process` returns. */
export interface ControllerInput {
  readonly frames: number;
  readonly inner: Stereo;
  readonly outer: Stereo;
  /** The dry mono signal of each virtual source. */
  readonly program: readonly Float32Array[];
}

export interface Controller {
  /** How late it reproduces the targets: latency plus modeling delay. Absent if it does not reproduce them. */
  readonly targetDelaySamples?: number;
  /** Writes `input.frames` samples, of any number, to each ear of `drive`. Must not allocate. */
  process(input: ControllerInput, drive: Stereo): void;
  /** Why it may have diverged and what to try, as whole sentences. */
  divergenceCause?(): string;
}

/** What a scenario must supply before a controller can run. */
export interface Needs {
  readonly virtualSource?: boolean;
  readonly targetToOuter?: boolean;
  readonly outerToInner?: boolean;
}
