import { extname, resolve } from 'node:path';
import { parametricDbAt } from '../../dsp/equalizer/parametric.js';
import {
  EQUALIZER_FORMATS,
  equalizerFormat,
  type EqualizerFormat,
  writeEqualizer,
} from '../../formats/equalizer/index.js';
import { InputError } from '../../formats/input-error.js';
import { checkOutput, writeOutputFile } from '../../sim/node/write-file.js';
import type { Outcome } from '../command.js';
import type { Design, FitArgs } from './fit-design.js';
import { figuresOf, figuresText } from './fit-figures.js';

/** The format that was named, or else the first whose files end as `out` does, or else the first. */
export function chooseFormat({ format, out = '' }: FitArgs): EqualizerFormat {
  if (format !== undefined) return equalizerFormat(format);
  const extension = extname(out).toLowerCase().replace('.yaml', '.yml');
  return EQUALIZER_FORMATS.find(({ suffix }) => extname(suffix) === extension) ?? EQUALIZER_FORMATS[0];
}

/** Writes the equalizer and its report, and judges it as written. */
export async function exportDesign(design: Design, format: EqualizerFormat, args: FitArgs): Promise<Outcome> {
  const { name, inputs, sampleRate, channels, facts } = design;
  const { response, out = name + format.suffix, report } = args;
  if (report !== undefined && resolve(report) === resolve(out)) {
    throw new InputError(`--report: ${report} is also the equalizer's file. Name another.`);
  }
  for (const path of [out, report]) if (path !== undefined) checkOutput(path, inputs);

  const equalizers = channels.map(({ equalizer }) => equalizer);
  const written = equalizers.map((equalizer) => (format.dbAt ?? parametricDbAt)(equalizer, sampleRate));
  const figures = channels.map((channel, k) => figuresOf(channel, written[k], sampleRate));
  const contents = writeEqualizer(format.name, { sampleRate, channels: equalizers, title: name });
  const warnings = [...design.warnings];
  if (typeof contents === 'string' && contents.startsWith('Channel:')) {
    warnings.push(
      `${out}: only Equalizer APO reads a file with two ears. For other players, choose one with --channel.`,
    );
  }
  writeOutputFile(out, contents, inputs);
  if (report !== undefined) {
    const { fitReport } = await import('./fit-report.js');
    writeOutputFile(report, fitReport({ ...design, warnings }, written, figures), inputs);
  }
  const aim = facts.target === undefined ? '' : `, aimed at ${facts.target}`;
  const wrote = `Wrote ${out} (${format.name}, for ${sampleRate} Hz${aim})${report ? ` and ${report}` : ''}`;
  return {
    json: {
      file: response,
      ...facts,
      out,
      report,
      format: format.name,
      sampleRate,
      equalizers: figures,
      warnings,
    },
    text: [...figures.map(figuresText), wrote].join('\n\n'),
    warnings,
  };
}
