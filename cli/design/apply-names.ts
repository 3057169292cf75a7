import { existsSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { InputError } from '../../formats/input-error.js';

/** Where each input goes: its stem in the folder `out`, numbered if taken, or `out` itself if that is a WAV file. */
export function outputPaths(inputs: readonly string[], out: string): string[] {
  if (out === '') throw new InputError('--out: the name is empty.');
  const isFolder = existsSync(out) && statSync(out).isDirectory();
  if (!isFolder && /\.wav$/i.test(out)) {
    if (inputs.length === 1) return [out];
    throw new InputError(`--out: ${out} is one file, but there are ${inputs.length} inputs. Name a folder.`);
  }
  if (!isFolder && (existsSync(out) || /\.(flac|ogg|mp3|opus|m4a|aiff?)$/i.test(out))) {
    throw new InputError(`--out: found ${out}; expected a folder or a .wav file.`);
  }
  // Some file systems ignore case and the way that accents are composed.
  const keyOf = (stem: string): string => stem.normalize().toLowerCase();
  const stems = inputs.map((input) => parse(resolve(input)).name);
  const own = new Set(stems.map(keyOf));
  const taken = new Set<string>();
  return stems.map((stem) => {
    let name = stem;
    for (let n = 2; taken.has(keyOf(name)) || (name !== stem && own.has(keyOf(name))); n++)
      name = `${stem}-${n}`;
    taken.add(keyOf(name));
    return join(out, `${name}.wav`);
  });
}
