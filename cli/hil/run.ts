import { defineCommand } from '../command.js';
import { outOption, scenarioOptions } from '../options.js';
import { rigOption } from './bench-options.js';

export const run = defineCommand({
  usage: 'run <scenario>',
  summary: "Run a scenario's controllers on the headset",
  options: (yargs) =>
    scenarioOptions(yargs)
      .option('rig', rigOption)
      .option('out', outOption('Folder for the results; by default results/<scenario>.hil'))
      .example('$0 hil run case-2 --rig rig.yaml', 'Case II on the bench, beside its simulation'),
  run: async (args) => (await import('./run-session.js')).runSession(args),
});
