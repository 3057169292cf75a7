import { join, parse } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { defineCommand } from '../command.js';
import { numberOption, outOption } from '../options.js';
import { portOption } from './options.js';

export const listen = defineCommand({
  usage: 'listen <test>',
  summary: 'Run a blind listening test of real against virtual, or analyze it',
  options: (yargs) =>
    yargs
      .positional('test', { type: 'string', demandOption: true, describe: 'A YAML file of sets and pairs' })
      .option('analyze', { type: 'boolean', describe: 'Analyze the ratings so far, and serve nothing' })
      .option('out', outOption('Folder for the ratings; by default results/<test>'))
      .option('port', portOption)
      .option('rig', outOption('Play through this rig, the real sounds from its loudspeakers'))
      .option(
        'level-db',
        numberOption(
          'level-db',
          'The highest peak on the rig in dBFS; by default -26, or 6 dB under maxLevelDb if that is lower',
          -120,
          0,
        ),
      )
      .example('$0 listen examples/listening-test.yaml', "Ranjan and Gan's three sets, simulated")
      .example('$0 listen examples/listening-test.yaml --analyze', 'What the listeners heard'),
  async run({ test: path, analyze, out = join('results', parse(path).name), port, rig, levelDb }) {
    if (levelDb !== undefined && rig === undefined)
      throw new InputError('--level-db: needs --rig. In a browser, the listener sets the volume.');
    const test = await (await import('../../sim/node/listening/load-test.js')).loadTest(path);
    if (analyze) return (await import('./listen-analyze.js')).analyzeTest(test, out);
    return (await import('./listen-serve.js')).serveTest(test, { out, port, rig, levelDb });
  },
});
