import { inOrder } from '../../study/in-order.js';
import { namedFiles } from '../../study/named-files.js';
import type { Study } from '../../study/prepare.js';
import { recordOf } from '../../study/run-trial.js';
import type { Journal } from './journal.js';
import type { Runner } from './runner.js';

/** Runs the trials that the journal lacks. `onProgress` gets the share of the study that is done. */
export function runTrials(
  { plan, trials }: Study,
  journal: Journal,
  runner: Runner,
  onProgress: (share: number) => void,
): Promise<void> {
  let finished = journal.done;
  return inOrder(journal.done + 1, trials, {
    capacity: () => runner.capacity(),
    async start(number) {
      const trial = plan.trial(number);
      const record = recordOf(trial, await runner.run(trial));
      onProgress(++finished / trials);
      return { record, files: [...namedFiles(trial.scenario).keys()] };
    },
    keep: ({ record, files }) => journal.append(record, files),
  });
}
