import { existsSync } from 'node:fs';
import type { LevelTable } from '../../dsp/bands.js';
import { type TargetName, TARGETS } from '../../dsp/targets.js';
import { didYouMean, fold } from '../../formats/config/suggest.js';
import { readCurve } from '../../formats/curve.js';
import { InputError } from '../../formats/input-error.js';
import { readInputFile } from '../../sim/node/read-file.js';

/** A built-in target, in any case, or a curve file. A name wins over a file that is called the same. */
export async function loadTarget(
  nameOrFile: string,
): Promise<{ table: LevelTable; file?: string; warnings: string[] }> {
  const names = Object.keys(TARGETS) as TargetName[];
  const name = names.find((candidate) => fold(candidate) === fold(nameOrFile));
  if (name) return { table: TARGETS[name], warnings: [] };
  if (!/[./\\]/.test(nameOrFile) && !existsSync(nameOrFile)) {
    const near = didYouMean(nameOrFile, names);
    throw new InputError(
      `--target: found "${nameOrFile}", expected a curve file or one of ${names.join(', ')}.${near ? ` Did you mean ${near}?` : ''}`,
    );
  }
  const { frequencyHz, levelDb, warnings } = readCurve(await readInputFile(nameOrFile), nameOrFile);
  return { table: frequencyHz.map((hz, row) => [hz, levelDb[row]]), file: nameOrFile, warnings };
}
