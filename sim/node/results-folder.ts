import * as fs from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { writing } from './write-error.js';

/** Lists the files that earbench wrote in a folder. Only those are ever replaced or removed. */
const MANIFEST = '.earbench';
const STAGING = /^\.partial-(\d+)-/;
/** Its presence says that the folder is complete, so it leaves first and arrives last. */
const RESULT = 'result.json';
/** Beside the results while a study is unfinished, and while it runs. They are not results, and never listed. */
export const STUDY_JOURNAL = '.study.jsonl';
export const STUDY_LOCK = '.study.lock';
const STUDY_FILES = [STUDY_JOURNAL, STUDY_LOCK];
/** Left in empty folders by file managers. */
const CLUTTER = /^(\.DS_Store|Thumbs\.db|desktop\.ini|\.gitkeep)$/;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * A folder of results that changes all at once. Files are written to a hidden folder inside it, and moved
 * into place by `commit`; until then the earlier results stay whole.
 */
export class ResultsFolder {
  private readonly staging: string;
  /** The outermost folder that did not exist before. */
  private readonly made?: string;
  private readonly earlier: readonly string[];
  private readonly staged = new Set<string>();
  private readonly discardAtExit = (): void => this.discard();

  /** `names` are the files that may be written; `inputs` are absolute paths that must survive. */
  constructor(
    readonly path: string,
    names: readonly string[],
    inputs: Iterable<string>,
    { forStudy = false } = {},
  ) {
    if (path === '') throw new InputError('--out is empty. Name a folder.');
    if (!forStudy) refuseUnfinishedStudy(path);
    this.earlier = writing(path, () => this.earlierFiles());
    this.refuseToOverwrite(names, inputs);
    this.made = writing(path, () => fs.mkdirSync(path, { recursive: true }));
    for (const entry of fs.readdirSync(path)) {
      const pid = STAGING.exec(entry)?.[1];
      if (pid && !isRunning(Number(pid))) fs.rmSync(join(path, entry), { recursive: true, force: true });
    }
    this.staging = writing(path, () => fs.mkdtempSync(join(path, `.partial-${process.pid}-`)));
    process.on('exit', this.discardAtExit);
  }

  /** Refuses before hours of work what would fail at their end. The earlier results stay until then, and free nothing. */
  needsRoomFor(bytes: number): void {
    const { bavail, bsize, blocks } = writing(this.path, () => fs.statfsSync(this.staging));
    // Some network file systems report no size at all.
    if (blocks === 0 || bytes <= bavail * bsize) return;
    const size = (count: number): string =>
      count < 1e9 ? `${Math.round(count / 1e6)} MB` : `${(count / 1e9).toFixed(1)} GB`;
    throw new InputError(
      `${this.path}: the recordings need at least ${size(bytes)}, and the disk has ${size(bavail * bsize)} free. Shorten durationS, or name another folder with --out.`,
    );
  }

  /** Where to write the file that will become `name`. */
  stage(name: string): string {
    const path = join(this.staging, name);
    writing(this.path, () => fs.mkdirSync(dirname(path), { recursive: true }));
    this.staged.add(name);
    return path;
  }

  write(name: string, contents: string | Uint8Array): void {
    writing(join(this.path, name), () => fs.writeFileSync(this.stage(name), contents));
  }

  commit(): void {
    const resultLast = (names: Iterable<string>): string[] =>
      [...names].sort((a, b) => Number(a === RESULT) - Number(b === RESULT));
    writing(this.path, () => {
      // Until the move is over, both sets are ours: a kill must not orphan either.
      this.writeManifest(new Set([...this.earlier, ...this.staged]));
      for (const name of resultLast(this.earlier).reverse()) {
        fs.rmSync(join(this.path, name), { force: true });
        if (dirname(name) !== '.') removeIfEmpty(join(this.path, dirname(name)));
      }
      for (const name of resultLast(this.staged)) {
        fs.mkdirSync(dirname(join(this.path, name)), { recursive: true });
        fs.renameSync(join(this.staging, name), join(this.path, name));
      }
      this.writeManifest(this.staged);
    });
    this.discard();
  }

  /** Drops whatever has not been committed, and the folder too if it is new and empty. */
  discard(): void {
    process.off('exit', this.discardAtExit);
    fs.rmSync(this.staging, { recursive: true, force: true });
    removeMade(this.path, this.made);
  }

  private writeManifest(files: ReadonlySet<string>): void {
    const draft = join(this.staging, MANIFEST);
    fs.writeFileSync(draft, `${JSON.stringify({ version: 1, files: [...files].sort() }, null, 2)}\n`);
    fs.renameSync(draft, join(this.path, MANIFEST));
  }

  private earlierFiles(): string[] {
    const { path } = this;
    if (!fs.existsSync(path)) return [];
    if (!fs.statSync(path).isDirectory())
      throw new InputError(`${path}: is a file. Name a folder with --out.`);
    const entries = fs
      .readdirSync(path)
      .filter((entry) => !STAGING.test(entry) && !CLUTTER.test(entry) && !STUDY_FILES.includes(entry));
    if (entries.length === 0) return [];
    const files = readManifest(join(path, MANIFEST));
    if (files) return files;
    throw new InputError(
      `${path}: holds files that earbench did not write, such as ${entries[0]}. Name a new or empty folder with --out.`,
    );
  }

  private refuseToOverwrite(names: readonly string[], inputs: Iterable<string>): void {
    const realPath = (path: string): string | undefined =>
      fs.existsSync(path) ? fs.realpathSync(path) : undefined;
    const kept = new Set([...inputs].map(realPath).filter(Boolean));
    for (const name of new Set([...names, ...this.earlier])) {
      const path = join(this.path, name);
      if (kept.has(realPath(path))) {
        throw new InputError(
          `${path}: is an input of this run, and would be replaced. Name another folder with --out.`,
        );
      }
      if (fs.existsSync(path) && !this.earlier.includes(name)) {
        throw new InputError(
          `${path}: earbench did not write this file. Move it, or name another folder with --out.`,
        );
      }
    }
  }
}

function refuseUnfinishedStudy(folder: string): void {
  const found = STUDY_FILES.map((name) => join(folder, name)).filter((path) => fs.existsSync(path));
  if (found.length === 0) return;
  throw new InputError(
    `${folder}: holds an unfinished study. Finish it, or name another folder with --out. To give it up, delete ${found.join(' and ')}.`,
  );
}

/** Undoes a recursive mkdir of `folder` that returned `made`, as far as the folders are empty. */
export function removeMade(folder: string, made: string | undefined): void {
  if (!made) return;
  for (let path = folder; removeIfEmpty(path) && relative(made, path) !== '';) path = dirname(path);
}

function readManifest(path: string): string[] | undefined {
  try {
    const { files } = JSON.parse(fs.readFileSync(path, 'utf8')) as { files: string[] };
    return files.filter(
      (name) => !isAbsolute(name) && !name.split(sep === '/' ? '/' : /[/\\]/).includes('..'),
    );
  } catch {
    return undefined;
  }
}

function removeIfEmpty(folder: string): boolean {
  const empty = fs.existsSync(folder) && fs.readdirSync(folder).length === 0;
  if (empty) fs.rmdirSync(folder);
  return empty;
}
