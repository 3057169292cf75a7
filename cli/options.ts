import type { Argv } from 'yargs';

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

export function outOption(describe: string): {
  type: 'string';
  requiresArg: true;
  describe: string;
  coerce: (value: string | string[]) => string;
} {
  return { type: 'string', requiresArg: true, describe, coerce: lastOf };
}
