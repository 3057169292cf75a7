import yargs, { type Argv } from 'yargs';
import { InputError } from '../formats/input-error.js';
import { UnavailableError } from '../sim/unavailable-error.js';
import { VERSION } from '../sim/version.generated.js';
import { check } from './check.js';
import { EXIT, type Command, type CommandGroup, type Outcome } from './command.js';
import { hil } from './hil/index.js';
import { apply } from './design/apply.js';
import { coloration } from './design/coloration.js';
import { deconvolve } from './design/deconvolve.js';
import { fit } from './design/fit.js';
import { invert } from './design/invert.js';
import { stimulus } from './design/stimulus.js';
import { init } from './init.js';
import { inspect } from './inspect.js';
import { exitOnSignals } from './interrupt.js';
import { montecarlo } from './montecarlo.js';
import { learn } from './pages/learn.js';
import { listen } from './pages/listen.js';
import { notebook } from './pages/notebook.js';
import { run } from './run.js';
import { worker } from './worker.js';

const COMMANDS = [
  run,
  montecarlo,
  worker,
  hil,
  stimulus,
  deconvolve,
  invert,
  coloration,
  fit,
  apply,
  notebook,
  learn,
  listen,
  check,
  init,
  inspect,
] as (Command | CommandGroup)[];

const argv = process.argv.slice(2);
const wantsJson = argv.includes('--json') || argv.includes('--json=true');
const writeStdout = process.stdout.write.bind(process.stdout);

function print({ json, text, warnings = [], exitCode = EXIT.done }: Outcome): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
  writeStdout(`${wantsJson ? JSON.stringify(json, null, 2) : text}\n`);
  process.exitCode = exitCode;
}

/** What a user's controller prints, here or on a worker thread, goes to standard error. */
function keepStdoutForJson(): void {
  const { stdout, stderr } = process;
  stdout.write = (...args: unknown[]) => {
    stderr.write(...(args as Parameters<typeof writeStdout>));
    // A thread's pipe would otherwise wait for the wrong stream to drain.
    return true;
  };
}

/** A queue's address may be quoted as a stray argument, or as a file that is not there. */
function withoutPasswords(message: string): string {
  const secrets = argv.flatMap((word) => /rediss?:\/*(.+)@/is.exec(word)?.[1] ?? []);
  return secrets.reduce((text, secret) => text.replaceAll(`${secret}@`, '***@'), message);
}

function exitCodeOf(error: unknown): number {
  if (error instanceof InputError) return EXIT.badInput;
  return error instanceof UnavailableError ? EXIT.unavailable : EXIT.bug;
}

function fail(error: unknown): void {
  process.exitCode = exitCodeOf(error);
  const message = withoutPasswords(error instanceof Error ? error.message : String(error));
  if (process.exitCode !== EXIT.bug) console.error(`error: ${message}`);
  else
    console.error(
      'earbench hit a bug of its own. Please report it, with the command and this trace:\n',
      error,
    );
  if (wantsJson) writeStdout(`${JSON.stringify({ error: message, exitCode: process.exitCode }, null, 2)}\n`);
}

function register(parent: Argv, command: Command | CommandGroup): void {
  if ('commands' in command) {
    parent.command(command.name, command.summary, (group) => {
      for (const member of command.commands) register(group, member);
      const names = command.commands.map(({ usage }) => usage.split(' ')[0]);
      return group.demandCommand(1, `Follow ${command.name} with one of: ${names.join(', ')}`);
    });
    return;
  }
  parent.command(
    command.usage,
    command.summary,
    (options) => command.options(options),
    async (args) => {
      if (wantsJson) keepStdoutForJson();
      print(await command.run(args));
    },
  );
}

exitOnSignals();
// A reader that has gone, as `head` does, is no reason to stop.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const parser = yargs(argv.length > 0 ? argv : ['--help'])
  .scriptName('earbench')
  .usage('A simulation-first acoustic testbed for headphone DSP.\n\nUsage: $0 <command> [options]')
  .option('json', {
    type: 'boolean',
    describe: 'Print one JSON document and nothing else on standard output',
  })
  .version(VERSION)
  .alias('h', 'help')
  .locale('en')
  .parserConfiguration({ 'dot-notation': false, 'boolean-negation': false })
  .demandCommand(1, 'Name a command')
  .recommendCommands()
  .strict()
  .wrap(Math.min(110, process.stdout.columns ?? 110))
  .epilogue('New here? Try: earbench run case-3')
  .fail((message, error) => {
    if (error && error.name !== 'YError') throw error;
    throw new InputError(
      `${message.replace(/\.$/, '')}${message.endsWith('?') ? '' : '.'} See earbench --help.`,
    );
  });
// Numbers are read as text, for better errors, and would be listed as strings. The method is newer than yargs's types.
(parser as unknown as { usageConfiguration(settings: object): void }).usageConfiguration({
  'hide-types': true,
});
for (const command of COMMANDS) register(parser, command);

try {
  await parser.parseAsync();
} catch (error) {
  fail(error);
}
