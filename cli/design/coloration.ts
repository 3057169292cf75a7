import { resolve } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { defineCommand } from '../command.js';
import { countOption, outOption } from '../options.js';

function readRange(words: string[]): readonly [number, number] {
  const last = words.slice(-2);
  const [lowHz, highHz] = last.map(Number);
  // Peaks are found against the octave around them.
  if (lowHz >= 1 && highHz >= 2 * lowHz && Number.isFinite(highHz)) return [lowHz, highHz];
  throw new InputError(
    `--range: found "${last.join(' ')}", expected two frequencies from 1 Hz, rising by at least an octave, as in 50 16000`,
  );
}

export const coloration = defineCommand({
  usage: 'coloration <ir..>',
  summary: 'Score peak, notch, ERB and broadband error, or compare inversion methods',
  options: (yargs) =>
    yargs
      .positional('ir', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'Impulse responses: audio, SOFA or text',
      })
      .option('filter', outOption('Score them through this FIR (WAV or text) or Equalizer APO file'))
      .option('compare', {
        type: 'boolean',
        describe:
          'Take them as seatings of one headphone, and score each inversion method on those left out of its design',
      })
      .option('range', {
        type: 'string',
        array: true,
        nargs: 2,
        coerce: readRange,
        describe: 'Lowest and highest frequency in Hz; by default 50 21000, cut to the Nyquist frequency',
      })
      .option(
        'sample-rate',
        countOption('sample-rate', 'The rate of text files, in Hz. Other files are resampled to it', 768000),
      )
      .option('report', outOption('Write a page with plots to this HTML file'))
      .option('out', outOption('Write the JSON to this file'))
      .conflicts('compare', 'filter'),
  async run({ ir, filter, compare, range, sampleRate, report, out }) {
    const { checkOutput, writeOutputFile } = await import('../../sim/node/write-file.js');
    const inputs = filter === undefined ? ir : [...ir, filter];
    for (const path of [report, out]) if (path !== undefined) checkOutput(path, inputs);
    if (report !== undefined && out !== undefined && resolve(report) === resolve(out))
      throw new InputError(`${out}: is named by both --out and --report. Name two files.`);

    const request = { files: ir, filter, range, sampleRate };
    const { page, ...outcome } = compare
      ? await (await import('./coloration-compare.js')).compareMethods(request)
      : await (await import('./coloration-score.js')).scoreFiles(request);
    if (out !== undefined) writeOutputFile(out, `${JSON.stringify(outcome.json, null, 2)}\n`, inputs);
    if (report !== undefined) writeOutputFile(report, await page(), inputs);
    return outcome;
  },
});
