import type { EarName } from '../dsp/stereo.js';
import type { Scenario } from './scenario/schema.js';

/** One ear's figures; docs/results.md defines them. A metric with no meaning for the run is absent. */
export interface EarMetrics {
  /** Desired power over the power of (desired − reproduced), in the last quarter of the run. */
  attenuationDb?: number;
  /** From this time on, the learning curve stays within 3 dB of `attenuationDb`. */
  convergenceS?: number;
  /** RMS level difference between desired and reproduced spectra, 100 Hz to 16 kHz. */
  spectralDistortionDb?: number;
  /** The same, below 1.5 kHz. */
  spectralDistortionLowDb?: number;
  /** The same, above 1.5 kHz. */
  spectralDistortionHighDb?: number;
  /** How much quieter real sources are than with the open ear: mean of the third octaves from 100 Hz to 1.5 kHz. */
  insertionLossLowDb?: number;
  /** The same, from 1.5 to 16 kHz. */
  insertionLossHighDb?: number;
  /** RMS third-octave difference from the open ear, 100 Hz to 8 kHz. */
  openEarRmsDb?: number;
  /** How much later a hear-through delivers sound than the open ear: the median of the third octaves from 100 Hz to 8 kHz. */
  groupDelayMs?: number;
  /** RMS third-octave error of the estimated eardrum response, 100 Hz to 10 kHz, zeroed at 1 kHz. */
  estimateRmsDb?: number;
  /** The largest of those errors. */
  estimateMaxDb?: number;
  /** RMS third-octave difference between the equalized eardrum response and the target, over the same bands. */
  targetRmsDb?: number;
  /** The largest of those differences. */
  targetMaxDb?: number;
  /** From ear tip to drum, as the controller estimates it. */
  canalLengthMm?: number;
  /** Narrow peaks in what the run does to the sound: their summed height per third octave. */
  peakDb?: number;
  /** The same for narrow notches. */
  notchDb?: number;
  /** Mean absolute level error in auditory bands, after removing the overall level. */
  erbDb?: number;
  /** `erbDb` less the mean of `peakDb` and `notchDb`. */
  broadbandDb?: number;
  /** Largest drive sample, in dBFS. */
  drivePeakDb?: number;
}

export interface Divergence {
  atS: number;
  ear: EarName;
  /** The likely cause and what to try, as whole sentences. */
  cause: string;
}

export interface RunResult {
  id: string;
  type: string;
  status: 'ok' | 'diverged' | 'invalid';
  /** Loop latency plus modeling delay: how late the desired signal is. */
  targetDelaySamples?: number;
  divergence?: Divergence;
  /** Why the run is `invalid`. */
  failure?: { atS: number; cause: string };
  /** When a `kalman` controller found that the headset had moved. */
  reseatsNoticedS?: number[];
  /** The 31-band equalizer that an `in-ear` run ended with, for `earbench fit` to export. */
  equalizer?: Partial<Record<EarName, { commandsDb: number[]; bandGainsDb: number[] }>>;
  /** On the bench: how many blocks the sound card flagged as late or lost. */
  dropouts?: number;
  left: EarMetrics;
  right: EarMetrics;
  /** On the bench: the same controller in a simulation of the measured paths. */
  simulated?: Pick<RunResult, 'status' | 'left' | 'right'>;
}

/** Where a virtual source's target came from. `source` is its index in the scenario. */
export interface BenchTarget {
  source: number;
  from: 'files' | 'loudspeaker' | 'head';
  /** The loudspeaker's output channel. */
  channel?: number;
}

/** The rig that a result was taken on. */
export interface Bench {
  device: string;
  blockSamples: number;
  /** The round trip as measured. The scenario's is shorter by whatever the measured responses hold before their onset. */
  latencySamples: number;
  maxLevelDb: number;
  /** How far every source was lowered to stay under that. */
  trimDb: number;
  targets: BenchTarget[];
}

/** One line of the scenario's `expect`, judged. It fails when the run has no such value. */
export interface Expectation {
  key: string;
  min?: number;
  max?: number;
  value?: number;
  passed: boolean;
}

/** The contents of result.json. */
export interface Result {
  version: 1;
  earbenchVersion: string;
  scenario: Scenario;
  /** Absent for a simulation. */
  bench?: Bench;
  warnings: string[];
  runs: RunResult[];
  expectations: Expectation[];
}
