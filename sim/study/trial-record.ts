import type { EarMetrics, RunResult } from '../result.js';
import type { RunProfiles } from './profiles.js';

/** One controller in one trial: a row of trials.csv. */
export interface TrialRun {
  readonly id: string;
  readonly status: RunResult['status'] | 'failed';
  /** Why it failed or diverged. */
  readonly reason?: string;
  readonly left: EarMetrics;
  readonly right: EarMetrics;
  readonly profiles: RunProfiles;
}

/** All that a study keeps of one trial. It survives a trip through JSON. */
export interface TrialRecord {
  /** From 1. */
  readonly trial: number;
  /** What was drawn for each varied key. */
  readonly values: Readonly<Record<string, unknown>>;
  /** One for each controller, even if the whole trial failed. */
  readonly runs: readonly TrialRun[];
  readonly warnings: readonly string[];
}
