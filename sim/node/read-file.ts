import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../formats/input-error.js';

/** Node reads no more than this at once. */
const MAX_BYTES = 2 ** 31 - 1;

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'no permission to read it',
  EPERM: 'no permission to read it',
  ENOTDIR: 'no such file; part of the path is a file, not a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'not a valid file name',
};

/** Reads a file that the user named. `shownAs` is how messages refer to it, usually the path as typed. */
export async function readInputFile(path: string, shownAs = path): Promise<Uint8Array> {
  if (path === '') throw new InputError('The file name is empty.');
  try {
    const info = await stat(path);
    if (info.isDirectory()) throw new InputError(`${shownAs}: found a folder; expected a file.`);
    if (info.isCharacterDevice() || info.isBlockDevice()) {
      throw new InputError(`${shownAs}: found a device; expected a file.`);
    }
    if (info.size > MAX_BYTES) {
      const size = (info.size / 2 ** 30).toFixed(1);
      throw new InputError(`${shownAs}: the file is too large, ${size} GiB; expected less than 2 GiB.`);
    }
    // A plain view, because Buffer's slice() does not copy as Uint8Array's does.
    const { buffer, byteOffset, length } = await readFile(path);
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (code === 'ENOENT') throw new InputError(`${shownAs}: ${await whyMissing(path, shownAs)}`);
    throw new InputError(`${shownAs}: ${REASONS[code] ?? `cannot be read (${code})`}.`, { cause: error });
  }
}

async function whyMissing(path: string, shownAs: string): Promise<string> {
  const names = await readdir(dirname(path)).catch(() => undefined);
  if (!names) return `no such file; the folder ${dirname(path)} does not exist.`;
  const wanted = basename(path);
  if (names.includes(wanted)) return 'it is a symbolic link to a file that does not exist.';
  const near = nearestName(wanted.toLowerCase(), names);
  if (!near) return 'no such file.';
  return `no such file. Did you mean ${basename(shownAs) === wanted ? join(dirname(shownAs), near) : near}?`;
}

/** A name within a few typing errors of `wanted`. Case is free, and a forgotten extension counts as one. */
function nearestName(wanted: string, names: readonly string[]): string | undefined {
  const allowed = Math.min(3, Math.max(1, Math.floor(parse(wanted).name.length / 2)));
  const errors = (name: string): number => (parse(name).name === wanted ? 1 : distance(name, wanted));
  return names
    .map((name) => ({ name, errors: errors(name.toLowerCase()) }))
    .filter((candidate) => candidate.errors <= allowed)
    .sort((a, b) => a.errors - b.errors)[0]?.name;
}
