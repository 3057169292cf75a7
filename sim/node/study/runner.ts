import type { Trial } from '../../study/plan.js';
import type { TrialOutcome } from '../../study/run-trial.js';

/** Where a study's trials run: on this machine's threads, or through a queue. */
export interface Runner {
  /** How many trials to have under way. */
  capacity(): number;
  /** Rejects only if the study cannot go on. Once the runner is closed, it never settles. */
  run(trial: Trial): Promise<TrialOutcome>;
  close(): Promise<void>;
}
