import type { Pair } from '../dsp/stereo.js';

/** Values in dB; null where there was nothing to measure, as in a pause. */
export type LevelsDb = readonly (number | null)[];

export interface TimeCurve {
  readonly timeS: readonly number[];
  readonly db: Pair<LevelsDb>;
}

/** Frequencies are evenly spaced on a log axis. */
export interface FrequencyCurve {
  readonly frequencyHz: readonly number[];
  readonly db: Pair<LevelsDb>;
}

/**
 * What one controller did, for plots. A curve with no meaning for the run is absent. Like curves of one
 * scenario share their axis. A diverged run keeps its time curves, which are null after the mute.
 */
export interface RunCurves {
  /** Attenuation over time, smoothed. Higher is better. */
  readonly learning?: TimeCurve;
  readonly spectralDistortion?: TimeCurve;
  /** Power spectral densities at the inner microphone over the last quarter of the run, in dBFS/Hz. */
  readonly spectra?: {
    readonly desired: FrequencyCurve;
    readonly reproduced: FrequencyCurve;
    readonly error: FrequencyCurve;
  };
  /** Real sources with the headset on, relative to the open ear, in third octaves. 0 dB is transparent. */
  readonly insertionGain?: FrequencyCurve;
  /** An in-ear equalizer at the end of its run: third octaves from 100 Hz to 10 kHz, each zeroed at 1 kHz. */
  readonly eardrum?: {
    /** The true response at the eardrum, without the equalizer. */
    readonly unequalized: FrequencyCurve;
    /** What the controller takes `unequalized` to be. */
    readonly estimate: FrequencyCurve;
    /** The true response with the equalizer. */
    readonly equalized: FrequencyCurve;
    readonly target: FrequencyCurve;
  };
  /** `estimateRmsDb` and `targetRmsDb` over time. */
  readonly estimateError?: TimeCurve;
  readonly targetError?: TimeCurve;
  /** How much later than with the open ear a hear-through delivers each third octave. */
  readonly groupDelay?: {
    readonly frequencyHz: readonly number[];
    readonly ms: Pair<readonly (number | null)[]>;
  };
  readonly latencyCost?: LatencyCost;
}

/** The magnitude response of one acoustic path. Paths of one `group` belong in one chart. */
export interface PathCurve extends FrequencyCurve {
  /** Such as "Driver" or "Source 1 (virtual, 40°)". */
  readonly group: string;
  /** Such as "to inner microphone" or "to inner microphone, calibration". */
  readonly label: string;
}

/** A hear-through designed anew for each latency, the run's own among them, and judged on the first real source's true paths. */
export interface LatencyCost {
  readonly latencySamples: readonly number[];
  readonly openEarRmsDb: Pair<LevelsDb>;
  /** The same in 24th octaves, which show the comb that third octaves hide. */
  readonly fineRmsDb: Pair<LevelsDb>;
  readonly groupDelayMs: Pair<readonly (number | null)[]>;
}
