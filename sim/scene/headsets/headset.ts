import { convolve } from '../../../dsp/spectrum.js';
import { perEar, type Stereo } from '../../../dsp/stereo.js';
import type { KeyPath } from '../../../formats/config/read.js';
import type { Field } from '../../../models/head.js';
import type { Reseat } from '../../scenario/event.js';
import type { DriverPaths, SourcePaths } from '../scene.js';

/** A headset as it sits on this listener. */
export interface Fitting {
  readonly driver: DriverPaths;
  /** Turns the field around the bare head into the paths with the headset on. One function serves for as long as they stay the same. */
  readonly wear: (field: Field) => SourcePaths;
}

/** Seats a headset: first with no `reseat`, then for each event in turn. `at` is the event's place, for errors. */
export type Headset = (reseat?: Reseat, at?: KeyPath) => Fitting | Promise<Fitting>;

/** Without a filter, the responses as they are. */
export function through(responses: Stereo, filter?: Float32Array | Stereo): Stereo {
  if (!filter) return responses;
  return perEar((ear) => convolve(responses[ear], filter instanceof Float32Array ? filter : filter[ear]));
}
