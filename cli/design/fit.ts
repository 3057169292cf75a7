import { InputError } from '../../formats/input-error.js';
import { defineCommand } from '../command.js';
import { countOption, lastOf, outOption } from '../options.js';
import type { FitArgs } from './fit-design.js';

const MAX_BOOST_DB = 24;
const RATES_HZ = { min: 8000, max: 384000 };

function maxBoostOf(text: string): number {
  const db = text.trim() === '' ? NaN : Number(text);
  if (db >= 0 && db <= MAX_BOOST_DB) return db;
  throw new InputError(`--max-boost: found "${text}", expected decibels from 0 to ${MAX_BOOST_DB}`);
}

function sampleRateOf(text: string): number {
  const hz = Number(text);
  if (Number.isInteger(hz) && hz >= RATES_HZ.min && hz <= RATES_HZ.max) return hz;
  throw new InputError(
    `--sample-rate: found "${text}", expected whole hertz from ${RATES_HZ.min} to ${RATES_HZ.max}`,
  );
}

export const fit = defineCommand<FitArgs>({
  usage: 'fit <response>',
  summary: "Fit an equalizer to a response, or export an in-ear run's",
  options: (yargs) =>
    yargs
      .positional('response', {
        type: 'string',
        demandOption: true,
        describe: 'A curve, an impulse response, or the folder of an in-ear run',
      })
      .options({
        target: outOption('A curve file, or a name such as harman-over-ear-2018; by default flat'),
        bands: countOption('bands', 'The most peaks and shelves to use; by default 10', 31),
        graphic: { type: 'boolean', describe: 'Use the 31 third-octave bands instead' },
        'max-boost': {
          ...outOption('In dB, of all bands together; by default 6'),
          coerce: (value: string | string[]) => maxBoostOf(lastOf(value)),
        },
        'sample-rate': {
          ...outOption("The player's, in Hz; by default the input's, or 48000"),
          coerce: (value: string | string[]) => sampleRateOf(lastOf(value)),
        },
        channel: countOption('channel', 'Only this channel or ear, from 1', 1024),
        id: outOption('Which controller of a run'),
        format: outOption('apo, graphic-eq, camilladsp, pipewire or wav; by default as --out ends, or apo'),
        out: outOption('The file to write; by default named after the input'),
        report: outOption('Also write this HTML page, with before and after'),
      }),
  async run(args) {
    const { chooseFormat, exportDesign } = await import('./fit-export.js');
    const { designFromRun, resultFileOf } = await import('./fit-run.js');
    const { designFromResponse } = await import('./fit-response.js');
    const format = chooseFormat(args);
    const result = resultFileOf(args.response);
    const design = result ? await designFromRun(result, args) : await designFromResponse(args);
    return exportDesign(design, format, args);
  },
});
