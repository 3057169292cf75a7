import { studyReport } from '../notebooks/study/study-report.js';
import { runTrials } from '../sim/node/study/run-trials.js';
import type { Runner } from '../sim/node/study/runner.js';
import { StudyFolder, type Resume } from '../sim/node/study/study-folder.js';
import type { Study } from '../sim/study/prepare.js';
import { summarizeStudy, type StudyResult } from '../sim/study/summary.js';
import { UnavailableError } from '../sim/unavailable-error.js';
import { interruptible } from './interrupt.js';
import { say, withProgress } from './progress.js';

export interface WriteStudyOptions {
  readonly out: string;
  /** Files that must survive. */
  readonly inputs: Iterable<string>;
  readonly resume: Resume;
  readonly startRunner: () => Runner | Promise<Runner>;
  readonly rerunCommand: (trial: number) => string;
}

async function finish(study: Study, { journal }: StudyFolder, runner: Runner): Promise<void> {
  const kept = (): string =>
    `${journal.done} of ${study.trials} trials are kept. Run the same command again to continue.`;
  try {
    await interruptible(
      withProgress(`${study.trials} trials`, (onProgress) => runTrials(study, journal, runner, onProgress)),
      () => {
        say(`Interrupted. ${kept()}`);
        return runner.close();
      },
    );
  } catch (error) {
    throw error instanceof UnavailableError ? new UnavailableError(`${error.message} ${kept()}`) : error;
  } finally {
    await runner.close();
  }
}

/** Runs the trials that the folder `out` lacks, then replaces the results there. */
export async function writeStudy(study: Study, options: WriteStudyOptions): Promise<StudyResult> {
  const { out, inputs, resume, startRunner, rerunCommand } = options;
  const folder = new StudyFolder(out, study, inputs, resume);
  try {
    const { journal } = folder;
    const done = Math.min(journal.done, study.trials);
    if (done > 0) say(`Resuming the study in ${out}: ${done} of ${study.trials} trials are done.`);
    else if (resume === 'any') say(`${out} holds no study to resume; starting from the first trial.`);
    if (done < study.trials) await finish(study, folder, await startRunner());

    const scenario = study.plan.config.value;
    const summary = summarizeStudy({
      scenario,
      keys: study.keys,
      records: () => journal.records(),
      rerunCommand,
    });
    const result = {
      ...summary.result,
      warnings: [...study.warnings, ...journal.warnings, ...summary.result.warnings],
    };
    folder.commit(`${JSON.stringify(result, null, 2)}\n`, studyReport({ ...summary, result }));
    return result;
  } finally {
    folder.close();
  }
}
