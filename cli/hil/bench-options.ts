import type { Argv } from 'yargs';
import { InputError } from '../../formats/input-error.js';
import { lastOf } from '../options.js';

export function numberOption(
  name: string,
  describe: string,
  min: number,
  max: number,
): { type: 'string'; requiresArg: true; describe: string; coerce: (value: string | string[]) => number } {
  const coerce = (value: string | string[]): number => {
    const text = String(lastOf(value));
    if (text.trim() !== '' && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InputError(`--${name}: found "${text}", expected a number from ${min} to ${max}`);
  };
  return { type: 'string', requiresArg: true, describe, coerce };
}

export function benchOptions(yargs: Argv): Argv<{ rig: string; 'level-db': number | undefined }> {
  return yargs
    .option('rig', {
      type: 'string',
      demandOption: true,
      requiresArg: true,
      coerce: lastOf<string>,
      describe: 'The rig file',
    })
    .option(
      'level-db',
      numberOption(
        'level-db',
        "The stimulus's peak in dBFS; by default -26, or 6 dB under maxLevelDb if that is lower",
        -120,
        0,
      ),
    );
}

/** The limiter must never touch a stimulus, or it would be measured as the headset's distortion. */
export function levelUnder(maxLevelDb: number, levelDb: number): number {
  if (levelDb <= maxLevelDb - 1) return levelDb;
  throw new InputError(
    `--level-db: found ${levelDb}, expected at most ${maxLevelDb - 1}, which is 1 dB under the rig's maxLevelDb.`,
  );
}
