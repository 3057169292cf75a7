import type { MethodName } from '../../dsp/descriptor/index.js';
import { InputError } from '../../formats/input-error.js';
import { defineCommand } from '../command.js';
import { lastOf, numberOption, outOption } from '../options.js';
import { portOption } from './options.js';

const MAX_WORD_LENGTH = 60;

export interface LearnArgs {
  audio?: string;
  word?: string;
  method?: MethodName;
  start?: number;
  out?: string;
  port?: number;
  seed?: number;
  export?: string;
  format?: string;
  amount?: number;
  target?: string;
  sampleRate?: number;
  simulate?: boolean;
}

function wordOf(value: string | string[]): string {
  const word = lastOf(value).trim().normalize();
  if (word !== '' && word.length <= MAX_WORD_LENGTH && !/\p{Cc}/u.test(word)) return word;
  throw new InputError(
    `--word: found ${JSON.stringify(word)}, expected 1 to ${MAX_WORD_LENGTH} characters on one line`,
  );
}

function methodOf(value: string | string[]): MethodName {
  const name = lastOf(value);
  if (name === 'bayesian' || name === 'slopes') return name;
  throw new InputError(`--method: found "${name}", expected bayesian or slopes`);
}

/** An option that would be ignored is more likely a mistake. */
function refuse(args: object, names: readonly string[], why: string): void {
  const given = Object.entries(args).find(([name, value]) => names.includes(name) && value !== undefined);
  if (given) throw new InputError(`--${given[0]}: ${why}.`);
}

export const learn = defineCommand<LearnArgs>({
  usage: 'learn [audio]',
  summary: 'Teach an equalizer a word, by rating sounds',
  options: (yargs) =>
    yargs
      .positional('audio', {
        type: 'string',
        describe: "The sound to rate; with --export, a session's folder; with --simulate, a CSV of curves",
      })
      .options({
        word: { ...outOption('What to learn, such as warm'), coerce: wordOf },
        method: {
          ...outOption("bayesian, the default, stops when it is sure; slopes is the paper's"),
          coerce: methodOf,
        },
        start: numberOption('start', 'Where the five seconds to rate begin, in seconds', 0, 1e6),
        out: outOption('The folder for the ratings; by default under results/'),
        port: portOption,
        seed: numberOption('seed', 'Of the probes; by default 1', 0, 2 ** 32),
        export: outOption('Write what a session has learned to this file'),
        format: outOption(
          'apo, graphic-eq, camilladsp, pipewire, wav or target; by default as --export ends',
        ),
        amount: numberOption('amount', 'How much of the word to export, in dB; by default 6', -20, 20),
        target: outOption('The built-in target that --format target adds the word to; by default flat'),
        'sample-rate': numberOption('sample-rate', "The player's, in Hz; by default 48000", 8000, 384000),
        simulate: { type: 'boolean', describe: 'Score both methods on simulated listeners' },
      })
      .example('$0 learn song.flac --word warm', 'Rate sounds in a browser')
      .example('$0 learn results/learn-song-warm --export warm.txt', 'Export the result'),
  async run(args) {
    const { audio, word } = args;
    if (args.export === undefined)
      refuse(args, ['format', 'amount', 'target', 'sample-rate'], 'goes with --export');
    if (args.simulate) {
      refuse(args, ['word', 'method', 'start', 'out', 'port', 'export'], 'does not go with --simulate');
      return (await import('./learn-simulate.js')).simulate(audio, args.seed ?? 1);
    }
    if (audio === undefined)
      throw new InputError('Name the audio to rate, as in: earbench learn song.flac --word warm');
    if (args.export !== undefined) {
      refuse(args, ['port'], 'does not go with --export');
      return (await import('./learn-export.js')).exportSession(audio, args.export, args);
    }
    if (word === undefined)
      throw new InputError('--word: is missing. Name what to learn, as in --word warm.');
    return (await import('./learn-serve.js')).serveSession(audio, word, args);
  },
});
