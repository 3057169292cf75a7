import type { LevelTable } from '../../dsp/bands.js';
import type { ParametricEqualizer } from '../../dsp/equalizer/parametric.js';

export interface FitArgs {
  readonly response: string;
  readonly target?: string;
  readonly bands?: number;
  readonly graphic?: boolean;
  readonly sampleRate?: number;
  readonly maxBoost?: number;
  readonly channel?: number;
  readonly id?: string;
  readonly format?: string;
  readonly out?: string;
  readonly report?: string;
}

/** An equalizer, with either the measurement that it was fitted to or the level that a run found. */
export type DesignedChannel = { readonly ear?: string; readonly equalizer: ParametricEqualizer } & (
  | { readonly response: LevelTable; readonly target: LevelTable; readonly correction: LevelTable }
  | { readonly foundDbAt: (hz: number) => number }
);

/** What `fit` exports, wherever it came from. */
export interface Design {
  /** The stem of the default file name. */
  readonly name: string;
  readonly inputs: readonly string[];
  readonly sampleRate: number;
  readonly channels: readonly DesignedChannel[];
  /** Shown with the result. */
  readonly facts: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}
