// What a user's controller sees. This is public, so it repeats only the lasting part of controller.ts.
import type { Filter } from '../filter.js';
import type { Ear, Pair, Stereo } from '../stereo.js';

/** All that a real device could know before it starts. */
export interface Device {
  readonly sampleRate: number;
  /** A drive sample written at time n reaches the driver at n + latencySamples. No block is longer. */
  readonly latencySamples: number;
  /** Measured with a sweep before the run. The impulse responses leave out the latency. */
  readonly calibration: {
    readonly driverToInner: Stereo;
    readonly driverToOuter: Stereo;
    /** Mean square of each microphone in silence. */
    readonly noisePower: { readonly inner: Pair<number>; readonly outer: Pair<number> };
  };
  /** For each virtual source, the paths that it is meant to sound through. */
  readonly targets: readonly {
    /** Impulse responses; for a moving source, those at the start. */
    readonly toInner: Stereo;
    readonly toOuter?: Stereo;
    /** Starts one ear of a path as a running filter, `delaySamples` late. It follows the source if that moves. */
    readonly filter: (path: 'toInner' | 'toOuter', ear: Ear, delaySamples?: number) => Filter;
  }[];
}

/** One block. Each array is `frames` long, and is reused for the next. */
export interface ControllerInput {
  readonly frames: number;
  readonly inner: Stereo;
  readonly outer: Stereo;
  /** The dry mono signal of each virtual source. */
  readonly program: readonly Float32Array[];
  /** All of them mixed as a music player would: mono to both sides, and stereo files as they are. */
  readonly stereo: Stereo;
}

export interface Controller {
  /** How late it reproduces the targets: latency plus modeling delay. Without it, attenuation is not measured. */
  readonly targetDelaySamples?: number;
  /** Fills each ear of `drive`, which arrives silent. */
  process(input: ControllerInput, drive: Stereo): void;
}

/** The default export of a `module`, called once for each run. `options` come from the scenario, unchecked. */
export type ControllerFactory<Options = Record<string, unknown>> = (
  device: Device,
  options: Options,
) => Controller;
