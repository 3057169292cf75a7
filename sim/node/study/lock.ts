import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../formats/input-error.js';
import { isRunning, STUDY_LOCK } from '../results-folder.js';
import { writing } from '../write-error.js';

function tryToCreate(path: string): boolean {
  try {
    writeFileSync(path, `${process.pid}\n`, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** Claims a folder for one study, and returns what releases it. The claim of a dead process is void. */
export function lockFolder(folder: string): () => void {
  const path = join(folder, STUDY_LOCK);
  writing(folder, () => {
    if (tryToCreate(path)) return;
    const pid = Number(readFileSync(path, 'utf8'));
    // In a container, each start may get the same process id. An empty lock is still being written.
    if (pid > 0 && (pid === process.pid || !isRunning(pid))) rmSync(path, { force: true });
    if (tryToCreate(path)) return;
    throw new InputError(
      `${folder}: another earbench is working in this folder${pid > 0 ? `, as process ${pid}` : ''}. ` +
        `Wait for it, or name another folder with --out. If there is none, delete ${path}.`,
    );
  });
  return () => rmSync(path, { force: true });
}
