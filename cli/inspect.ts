import { InputError } from '../formats/input-error.js';
import { defineCommand } from './command.js';

export const inspect = defineCommand({
  usage: 'inspect <file>',
  summary: 'Say how an audio, SOFA, curve, equalizer or ear file is read',
  options: (yargs) =>
    yargs.positional('file', { type: 'string', demandOption: true, describe: 'The file to read' }),
  async run({ file }) {
    if (/\.ya?ml$/i.test(file)) {
      throw new InputError(
        `${file}: inspect reads data files. To validate a scenario, run: earbench check ${file}`,
      );
    }
    const { readInputFile } = await import('../sim/node/read-file.js');
    const { describeFile } = await import('../formats/describe.js');
    const { format, facts, lines, warnings } = await describeFile(await readInputFile(file), file);
    const rows = [['File', file], ['Format', format], ...lines];
    const width = rows.reduce((max, [label]) => Math.max(max, label.length), 0);
    return {
      json: { file, format, ...facts, warnings },
      text: rows.map(([label, value]) => `${label.padEnd(width)}  ${value}`).join('\n'),
      warnings,
    };
  },
});
