import type { Argv } from 'yargs';
import { InputError } from '../formats/input-error.js';
import { queueAddress, type QueueAddress } from '../sim/node/queue/address.js';
import { MAX_TRIALS } from '../sim/study/limits.js';

const MAX_WORKERS = 1024;

/** An option that is given twice takes its last value. */
export function lastOf<T>(value: T | T[]): T {
  return Array.isArray(value) ? value.at(-1)! : value;
}

export function scenarioOptions(yargs: Argv): Argv<{ scenario: string; set: string[] }> {
  return yargs
    .positional('scenario', {
      type: 'string',
      demandOption: true,
      describe: 'A YAML file, or a name that "earbench init" lists',
    })
    .option('set', {
      type: 'string',
      array: true,
      nargs: 1,
      default: [],
      defaultDescription: 'none',
      describe: 'Override a key, as in sources.0.azimuthDeg=90. Repeat for more',
    });
}

interface ValueOption<T> {
  type: 'string';
  requiresArg: true;
  describe: string;
  coerce: (value: string | string[]) => T;
}

function valueOption<T>(describe: string, read: (text: string) => T): ValueOption<T> {
  return { type: 'string', requiresArg: true, describe, coerce: (value) => read(lastOf(value)) };
}

export const outOption = (describe: string): ValueOption<string> => valueOption(describe, String);

export const queueOption = (describe: string): ValueOption<QueueAddress> =>
  valueOption(describe, queueAddress);

export function numberOption(name: string, describe: string, min: number, max: number): ValueOption<number> {
  return valueOption(describe, (text) => {
    if (text.trim() !== '' && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InputError(`--${name}: found "${text}", expected a number from ${min} to ${max}`);
  });
}

/** A whole number from 1. */
export function countOption(name: string, describe: string, max = MAX_TRIALS): ValueOption<number> {
  return valueOption(describe, (text) => {
    const count = Number(text);
    if (Number.isInteger(count) && count >= 1 && count <= max) return count;
    throw new InputError(`--${name}: found "${text}", expected a whole number from 1 to ${max}`);
  });
}

export const trialOption = countOption(
  'trial',
  'Run this one trial of the study, from 1, with its full report',
);

export const workersOption = countOption(
  'workers',
  'Trials at once; by default one for each core',
  MAX_WORKERS,
);
