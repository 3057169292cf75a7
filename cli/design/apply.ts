import { InputError } from '../../formats/input-error.js';
import { defineCommand } from '../command.js';
import { countOption, lastOf, outOption } from '../options.js';

function gainOf(value: string | string[]): number {
  const text = lastOf(value);
  const gainDb = /\d/.test(text) ? Number(text.replace(/ ?dB$/i, '')) : NaN;
  if (Math.abs(gainDb) <= 200) return gainDb;
  throw new InputError(`--gain: found "${text}", expected decibels from -200 to 200, such as -6.5`);
}

function bitsOf(value: string | string[]): 16 | 24 | 32 {
  const bits = Number(lastOf(value));
  if (bits === 16 || bits === 24 || bits === 32) return bits;
  throw new InputError(`--bits: found "${lastOf(value)}", expected 16, 24, or 32 for float`);
}

export const apply = defineCommand({
  usage: 'apply <filter> <audio..>',
  summary: 'Filter audio files, with one gain for them all',
  options: (yargs) =>
    yargs
      .positional('filter', {
        type: 'string',
        demandOption: true,
        describe: 'An FIR, as audio or text, or an Equalizer APO file',
      })
      .positional('audio', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'WAV, FLAC, Ogg Vorbis or MP3 files',
      })
      .option('out', { ...outOption('A folder, or a .wav file for one input'), demandOption: true })
      .option('gain', {
        type: 'string',
        requiresArg: true,
        coerce: gainOf,
        describe: 'A fixed gain in dB. By default 0, or less if a file would clip',
      })
      .option('bits', {
        type: 'string',
        requiresArg: true,
        coerce: bitsOf,
        describe: '16 or 24 for integer samples. By default 32, float',
      })
      .option('trim', {
        type: 'boolean',
        describe: "Cut the filter's delay and tail, so that each file keeps its timing and length",
      })
      .option('sample-rate', countOption('sample-rate', 'The rate in Hz of an FIR as text', 10_000_000)),
  async run({ filter, audio, out, gain, bits = 32, trim = false, sampleRate }) {
    const { applyFilter } = await import('./apply-batch.js');
    const { applyOutcome } = await import('./apply-summary.js');
    return applyOutcome(
      await applyFilter({ filter, audio, out, gainDb: gain, bits, trim, textRate: sampleRate }),
    );
  },
});
