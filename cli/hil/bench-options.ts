import type { Argv } from 'yargs';
import { InputError } from '../../formats/input-error.js';
import { numberOption, outOption } from '../options.js';

export const rigOption = { ...outOption('The rig file'), demandOption: true } as const;

export function benchOptions(yargs: Argv): Argv<{ rig: string; 'level-db': number | undefined }> {
  return yargs
    .option('rig', rigOption)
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
