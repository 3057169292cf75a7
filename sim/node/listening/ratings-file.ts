import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../../formats/input-error.js';
import { ratingSchema, type Rating } from '../../listening/trials.js';
import { removeMade } from '../results-folder.js';
import { parsedLine, readLines, syncFolder } from '../lines.js';
import { lockFolder } from '../study/lock.js';
import { writing } from '../write-error.js';
import type { LoadedTest } from './load-test.js';

export const RATINGS = 'ratings.jsonl';
export const ANALYSIS = 'analysis';

/** The first line. `secret` seeds the orders, so that they cannot be worked out from the test file. */
const headerSchema = z.object({
  version: z.literal(1),
  test: z.string(),
  stimuli: z.string(),
  secret: z.string(),
});
type Header = z.output<typeof headerSchema>;

interface Kept {
  readonly header?: Header;
  readonly ratings: Rating[];
  /** Where the last whole line ends. */
  readonly end: number;
}

export interface RatingsFile {
  readonly secret: string;
  readonly ratings: readonly Rating[];
  /** Returns once the rating is on the disk. */
  add(rating: Rating): void;
}

const changed = (path: string, what: string): InputError =>
  new InputError(
    `${path}: ${what} since these ratings were given. Undo the change, or name another folder with --out.`,
  );

/** A last line without its end was never confirmed to the listener, and is left out. */
export function readRatings(folder: string, test: LoadedTest): Kept {
  if (folder === '') throw new InputError('--out is empty. Name a folder.');
  const path = join(folder, RATINGS);
  const [first, ...lines] = fs.existsSync(path) ? writing(path, () => [...readLines(path)]) : [];
  if (!first) return { ratings: [], end: 0 };
  const header = headerSchema.safeParse(parsedLine(first.text)).data;
  if (!header)
    throw new InputError(
      `${path}:1: is not a ratings file of version 1. It is damaged, or needs a newer earbench.`,
    );
  if (lines.length > 0 && header.test !== test.fingerprint) throw changed(path, `${test.path} has changed`);
  const counts = new Map<string, number>();
  const ratings = lines.map(({ text }, k) => {
    const rating = ratingSchema.safeParse(parsedLine(text)).data;
    if (
      !rating ||
      !test.design.sets[rating.set]?.pairs[rating.pair] ||
      rating.trial !== (counts.get(rating.listener) ?? 0) + 1
    )
      throw new InputError(`${path}:${k + 2}: is not a listener's next rating. Repair or remove the line.`);
    counts.set(rating.listener, rating.trial);
    return rating;
  });
  return { header, ratings, end: (lines.at(-1) ?? first).end };
}

/** Claims the folder until the process ends, and removes it then if it is new and still empty. */
export function claimFolder(folder: string): void {
  const made = writing(folder, () => fs.mkdirSync(folder, { recursive: true }));
  const other = fs.readdirSync(folder).find((entry) => entry !== ANALYSIS && !entry.startsWith('.'));
  if (other && !fs.existsSync(join(folder, RATINGS)))
    throw new InputError(
      `${folder}: holds other files, such as ${other}. Name a new or empty folder with --out.`,
    );
  const release = lockFolder(folder);
  process.once('exit', () => {
    release();
    removeMade(folder, made);
  });
}

/** In a claimed folder. While nobody has rated, the test may still change. */
export function openRatings(folder: string, test: LoadedTest, stimuli: string): RatingsFile {
  const path = join(folder, RATINGS);
  const { header, ratings, end: keptEnd } = readRatings(folder, test);
  const resumes = header?.test === test.fingerprint && header.stimuli === stimuli;
  if (!resumes && ratings.length > 0)
    throw changed(path, 'the sounds have changed, through a file, the rig or its level,');
  const file = writing(path, () => fs.openSync(path, fs.existsSync(path) ? 'r+' : 'w'));
  let end = resumes ? keptEnd : 0;
  const append = (value: Header | Rating): void =>
    writing(path, () => {
      // Cut first, as a kill or a full disk may have left part of a line.
      fs.ftruncateSync(file, end);
      const line = Buffer.from(`${JSON.stringify(value)}\n`);
      for (let done = 0; done < line.length;)
        done += fs.writeSync(file, line, done, line.length - done, end + done);
      fs.fsyncSync(file);
      end += line.length;
    });
  const secret = resumes ? header.secret : randomUUID();
  if (!resumes) {
    append({ version: 1, test: test.fingerprint, stimuli, secret });
    writing(folder, () => syncFolder(folder));
  }
  return {
    secret,
    ratings,
    add(rating) {
      append(rating);
      ratings.push(rating);
    },
  };
}
