import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { writing } from './write-error.js';

/** Throws unless a result may be written to `path`. Call it before long work, and for every output before writing any. */
export function checkOutput(path: string, inputs: Iterable<string>): void {
  if (path === '') throw new InputError('The output name is empty.');
  if (!existsSync(path)) return;
  const output = statSync(path);
  if (!output.isFile()) throw new InputError(`${path}: is not a file. Name one to write.`);
  for (const input of inputs) {
    const { dev, ino } = statSync(input, { throwIfNoEntry: false }) ?? {};
    if (dev === output.dev && ino === output.ino)
      throw new InputError(`${path}: is an input, and would be replaced. Name another file.`);
  }
}

/** A file that appears whole or not at all. Until `commit` it is a hidden draft beside its place. */
export class OutputFile {
  private readonly target: string;
  private readonly draft: string;
  private file?: number;
  private readonly discardAtExit = (): void => this.discard();

  constructor(
    private readonly path: string,
    inputs: Iterable<string>,
  ) {
    checkOutput(path, inputs);
    this.target = existsSync(path) ? realpathSync(path) : path;
    this.draft = join(dirname(this.target), `.${basename(this.target).slice(0, 100)}.partial-${process.pid}`);
    this.file = writing(path, () => {
      mkdirSync(dirname(this.target), { recursive: true });
      return openSync(this.draft, 'w');
    });
    process.on('exit', this.discardAtExit);
  }

  append(contents: string | Uint8Array): void {
    writing(this.path, () => writeFileSync(this.file!, contents));
  }

  commit(): void {
    writing(this.path, () => {
      this.close();
      renameSync(this.draft, this.target);
    });
    this.discard();
  }

  /** Does nothing after `commit`. */
  discard(): void {
    process.off('exit', this.discardAtExit);
    this.close();
    rmSync(this.draft, { force: true });
  }

  private close(): void {
    const { file } = this;
    this.file = undefined;
    if (file !== undefined) closeSync(file);
  }
}

/** Writes a whole file, never over one of `inputs`. */
export function writeOutputFile(path: string, contents: string | Uint8Array, inputs: Iterable<string>): void {
  const output = new OutputFile(path, inputs);
  try {
    output.append(contents);
    output.commit();
  } finally {
    output.discard();
  }
}
