import { copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Study } from '../../study/prepare.js';
import { trialsCsv } from '../../study/trials-csv.js';
import { removeMade, ResultsFolder, STUDY_JOURNAL } from '../results-folder.js';
import { writing } from '../write-error.js';
import { Journal } from './journal.js';
import { writeLines } from '../lines.js';
import { lockFolder } from './lock.js';

/** The journal of a finished study, kept so that it can be extended. */
const FINISHED_JOURNAL = '.trials.jsonl';
const NAMES = ['trials.csv', 'report.html', 'result.json', FINISHED_JOURNAL];

/** `unfinished` takes up an interrupted study, `any` a finished one too, and `none` starts afresh. */
export type Resume = 'unfinished' | 'any' | 'none';

/** A results folder that one study holds. Earlier results stay whole beside the journal until `commit`. */
export class StudyFolder {
  readonly journal: Journal;
  private release?: () => void;
  private readonly closeAtExit = (): void => this.close();

  /** `inputs` are absolute paths that must survive. */
  constructor(
    private readonly path: string,
    private readonly study: Study,
    private readonly inputs: Iterable<string>,
    resume: Resume,
  ) {
    // A folder that cannot take the results is refused now, not after the last trial.
    this.results().discard();
    const made = writing(path, () => mkdirSync(path, { recursive: true }));
    const unlock = lockFolder(path);
    this.release = () => {
      unlock();
      removeMade(path, made);
    };
    process.on('exit', this.closeAtExit);
    this.journal = new Journal(join(path, STUDY_JOURNAL), study);
    try {
      this.takeUp(resume);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Replaces the folder's results. */
  commit(result: string, report: string): void {
    const { journal, study, path } = this;
    const folder = this.results();
    try {
      const rows = trialsCsv(study.keys, () => journal.records());
      writing(path, () => writeLines(folder.stage('trials.csv'), rows));
      writing(path, () => copyFileSync(journal.path, folder.stage(FINISHED_JOURNAL)));
      folder.write('report.html', report);
      folder.write('result.json', result);
      folder.commit();
      rmSync(journal.path);
    } finally {
      folder.discard();
    }
  }

  close(): void {
    process.off('exit', this.closeAtExit);
    this.release?.();
    this.release = undefined;
  }

  private results(): ResultsFolder {
    return new ResultsFolder(this.path, NAMES, this.inputs, { forStudy: true });
  }

  private takeUp(resume: Resume): void {
    const { journal, path } = this;
    const finished = join(path, FINISHED_JOURNAL);
    if (resume === 'none') writing(path, () => rmSync(journal.path, { force: true }));
    if (resume === 'any' && !existsSync(journal.path) && existsSync(finished)) {
      // Checked before it is copied, so that a refusal leaves no unfinished study behind.
      new Journal(finished, this.study).resume();
      writing(path, () => copyFileSync(finished, journal.path));
    }
    writing(journal.path, () => journal.resume());
  }
}
