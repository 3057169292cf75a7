import type { ArgumentsCamelCase, Argv } from 'yargs';

export const EXIT = { done: 0, bug: 1, badInput: 2, failed: 3, unavailable: 4 } as const;

/** What a command has to say. `--json` prints `json`; otherwise `text` is printed. */
export interface Outcome {
  readonly json: unknown;
  readonly text: string;
  readonly warnings?: readonly string[];
  readonly exitCode?: number;
}

/** `run` imports what it needs on demand, so that `--help` and other commands do not pay for it. */
export interface Command<Args = object> {
  readonly usage: string;
  readonly summary: string;
  options(yargs: Argv): Argv<Args>;
  run(args: ArgumentsCamelCase<Args>): Promise<Outcome>;
}

/** Commands that share their first word. */
export interface CommandGroup {
  readonly name: string;
  readonly summary: string;
  readonly commands: readonly Command[];
}

/** Infers a command's arguments from its options. */
export function defineCommand<Args>(command: Command<Args>): Command<Args> {
  return command;
}
