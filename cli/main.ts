import yargs from 'yargs';
import { InputError } from '../formats/input-error.js';
import { VERSION } from '../sim/version.generated.js';
import { check } from './check.js';
import { EXIT, type Command, type Outcome } from './command.js';
import { init } from './init.js';
import { inspect } from './inspect.js';
import { run } from './run.js';

const COMMANDS = [run, check, init, inspect] as Command[];

const argv = process.argv.slice(2);
const wantsJson = argv.includes('--json') || argv.includes('--json=true');

function print({ json, text, warnings = [], exitCode = EXIT.done }: Outcome): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
  console.log(wantsJson ? JSON.stringify(json, null, 2) : text);
  process.exitCode = exitCode;
}

function fail(error: unknown): void {
  const known = error instanceof InputError;
  const message = error instanceof Error ? error.message : String(error);
  if (known) console.error(`error: ${message}`);
  else
    console.error(
      'earbench hit a bug of its own. Please report it, with the command and this trace:\n',
      error,
    );
  process.exitCode = known ? EXIT.badInput : EXIT.bug;
  if (wantsJson) console.log(JSON.stringify({ error: message, exitCode: process.exitCode }, null, 2));
}

// Exiting, unlike dying of the signal, lets half-written results be cleared away.
process.on('SIGINT', () => process.exit(130));
process.on('SIGTERM', () => process.exit(143));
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
for (const command of COMMANDS) {
  parser.command(
    command.usage,
    command.summary,
    (options) => command.options(options),
    async (args) => print(await command.run(args)),
  );
}

try {
  await parser.parseAsync();
} catch (error) {
  fail(error);
}
