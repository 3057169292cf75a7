import { defineCommand } from '../command.js';
import { lastOf, numberOption, outOption } from '../options.js';

const ALIGNMENTS = ['auto', 'common', 'each'] as const;
type Alignment = (typeof ALIGNMENTS)[number];

export interface DeconvolveArgs {
  recording: string;
  stimulus: string;
  out?: string;
  report?: string;
  length?: number;
  window?: number;
  align?: Alignment;
  calibration?: string[];
}

export const deconvolve = defineCommand({
  usage: 'deconvolve <recording>',
  summary: 'Turn a recording of a sweep or an MLS into impulse responses',
  options: (yargs) =>
    yargs
      .positional('recording', { type: 'string', demandOption: true, describe: 'What the microphones heard' })
      .option('stimulus', { ...outOption('The file that was played'), demandOption: true })
      .option('out', outOption('The float WAV file to write; by default <recording>-ir.wav, in this folder'))
      .option(
        'length',
        numberOption('length', 'Of the result, in ms; by default until it sinks into noise', 1, 20000),
      )
      .option(
        'window',
        numberOption('window', 'Keep this many ms after each onset, to cut reflections', 0.1, 20000),
      )
      .option('align', {
        choices: ALIGNMENTS,
        requiresArg: true,
        coerce: (value: Alignment | Alignment[]) => lastOf(value),
        describe: 'common keeps the delays between channels; each aligns their onsets; auto tells which',
      })
      .option('calibration', {
        type: 'string',
        array: true,
        nargs: 1,
        describe: "A microphone's response curve, to take out. Give one, or repeat it for each channel",
      })
      .option('report', outOption('Also write an HTML report to this file')),
  async run(args) {
    const { runDeconvolve } = await import('./deconvolve-run.js');
    return runDeconvolve(args);
  },
});
