import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { slug } from '../../sim/descriptor/state.js';
import { removeMade } from '../../sim/node/results-folder.js';
import { lockFolder } from '../../sim/node/study/lock.js';
import { writing } from '../../sim/node/write-error.js';
import { type Header, JOURNAL } from './learn-journal.js';

export const defaultFolder = (audio: string, word: string): string =>
  join('results', `learn-${slug(parse(audio).name)}-${slug(word)}`);

/** Holds a new or empty folder, or an earlier session's, until the process ends. */
export function claimFolder(folder: string): void {
  if (folder === '') throw new InputError('--out: the name is empty.');
  if (existsSync(folder)) {
    if (!statSync(folder).isDirectory())
      throw new InputError(`${folder}: is a file. Name a folder with --out.`);
    const names = writing(folder, () => readdirSync(folder));
    const other = names.find(
      (name) => !/^(\.(study\.lock|DS_Store|gitkeep)|Thumbs\.db|desktop\.ini)$/.test(name),
    );
    if (other && !names.includes(JOURNAL))
      throw new InputError(
        `${folder}: holds other files, such as ${other}. Name a new or empty folder with --out.`,
      );
  }
  const made = writing(folder, () => mkdirSync(folder, { recursive: true }));
  const release = lockFolder(folder);
  process.on('exit', () => {
    release();
    removeMade(folder, made);
  });
}

/** Ratings of one sound and word must not be mixed with another's. What is undefined is not compared. */
export function checkSameSession(
  folder: string,
  saved: Header,
  now: { word?: string; method?: string; seed?: number; digest?: string },
): void {
  const { word = saved.word, method = saved.method, seed = saved.seed, digest = saved.audio.digest } = now;
  const why = [
    word !== saved.word && `the word "${saved.word}", not "${word}"`,
    method !== saved.method && `--method ${saved.method}, not ${method}`,
    seed !== saved.seed && `--seed ${saved.seed}, not ${seed}`,
    digest !== saved.audio.digest && `other audio (${saved.audio.path}, from ${saved.audio.startS} s)`,
  ].find(Boolean);
  if (why) throw new InputError(`${folder}: holds ratings for ${why}. Name another folder with --out.`);
}
