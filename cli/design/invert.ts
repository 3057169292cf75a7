import type { Argv } from 'yargs';
import {
  INVERSE_METHODS,
  INVERSE_MODES,
  type InverseMethod,
  type InverseMode,
} from '../../dsp/inverse/methods.js';
import type { RangeHz } from '../../dsp/metrics/coloration.js';
import { InputError } from '../../formats/input-error.js';
import { defineCommand } from '../command.js';
import { countOption, lastOf, outOption } from '../options.js';

export interface InvertArgs {
  ir: string[];
  method?: InverseMethod;
  mode?: InverseMode;
  taps?: number;
  target?: string;
  band?: RangeHz;
  maxBoost?: number;
  sampleRate?: number;
  out?: string;
  report?: string;
}

const MAX_TAPS = 2 ** 19;
const MAX_BOOST_DB = 100;
const RATES_HZ = [8000, 768000] as const;

function choice<T extends string>(name: string, choices: readonly T[]): (value: string | string[]) => T {
  return (value) => {
    const chosen = choices.find((word) => word === lastOf(value).toLowerCase());
    if (chosen) return chosen;
    throw new InputError(`--${name}: found "${lastOf(value)}", expected one of ${choices.join(', ')}`);
  };
}

function band(values: string[]): RangeHz {
  const texts = values.slice(-2);
  const [lowHz, highHz] = texts.map(Number);
  if (lowHz >= 0 && lowHz < highHz && Number.isFinite(highHz)) return [lowHz, highHz];
  throw new InputError(`--band: found "${texts.join(' ')}", expected a low and a higher frequency in hertz`);
}

function maxBoost(value: string | string[]): number {
  const text = lastOf(value);
  if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= MAX_BOOST_DB) return Number(text);
  throw new InputError(`--max-boost: found "${text}", expected 0 to ${MAX_BOOST_DB} dB`);
}

function sampleRate(value: string | string[]): number {
  const hz = Number(lastOf(value));
  if (Number.isInteger(hz) && hz >= RATES_HZ[0] && hz <= RATES_HZ[1]) return hz;
  throw new InputError(
    `--sample-rate: found "${lastOf(value)}", expected a whole number from ${RATES_HZ.join(' to ')} Hz`,
  );
}

const VALUE = { type: 'string', requiresArg: true } as const;

export const invert = defineCommand({
  usage: 'invert <ir..>',
  summary: 'Design an inverse filter from one or more seatings',
  options: (yargs: Argv) =>
    yargs
      .positional('ir', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'Impulse responses of one device: audio, SOFA, or text with one number a line',
      })
      .option('method', {
        ...VALUE,
        coerce: choice('method', INVERSE_METHODS),
        describe: 'robust (the default), speq, regularized or sigma',
      })
      .option('mode', {
        ...VALUE,
        coerce: choice('mode', INVERSE_MODES),
        describe: 'What to correct: magnitude (the default), phase or both',
      })
      .option('taps', countOption('taps', 'Length of the filter; by default 85 ms or more', MAX_TAPS))
      .option('target', {
        ...VALUE,
        coerce: lastOf<string>,
        describe: 'flat (the default), a built-in target, or a curve file',
      })
      .option('band', {
        type: 'string',
        array: true,
        nargs: 2,
        coerce: band,
        describe: 'Low and high edge in Hz; by default 45 17000, or everything for speq',
      })
      .option('max-boost', {
        ...VALUE,
        coerce: maxBoost,
        describe: 'In dB over the mid-band gain; by default 20, or no limit for speq',
      })
      .option('sample-rate', {
        ...VALUE,
        coerce: sampleRate,
        describe: "Of the filter, and of text input; by default the first file's",
      })
      .option('out', outOption('The filter, a float WAV; by default <first file>-inverse.wav'))
      .option('report', outOption('Also write this HTML page, with before and after plots')),
  async run(args) {
    const { writeInverse } = await import('./invert-write.js');
    return writeInverse(args);
  },
});
