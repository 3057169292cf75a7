import { defineCommand } from '../command.js';
import { countOption, lastOf, numberOption, outOption } from '../options.js';
import { benchOptions } from './bench-options.js';

export const measure = defineCommand({
  usage: 'measure',
  summary: 'Measure every path of the rig, and write a scenario that simulates it',
  options: (yargs) =>
    benchOptions(yargs)
      .option('out', outOption('Folder for the results; by default results/measured'))
      .option('method', {
        choices: ['sweep', 'mls'] as const,
        default: 'sweep' as const,
        requiresArg: true,
        coerce: lastOf<'sweep' | 'mls'>,
        describe: 'The stimulus',
      })
      .option('repeats', countOption('repeats', 'Takes to average at each seating; by default 2', 100))
      .option('seatings', countOption('seatings', 'Times that the headset is put on; by default 1', 100))
      .option(
        'pause-s',
        numberOption('pause-s', 'Time to reseat; by default until Enter, or 5 s without a terminal', 0, 3600),
      )
      .option(
        'duration-s',
        numberOption('duration-s', 'Rough length of each stimulus; by default 1.5', 0.5, 20),
      )
      .option(
        'response-s',
        numberOption(
          'response-s',
          'Length of each response; by default 0.1 for drivers and 0.3 for loudspeakers',
          0.01,
          5,
        ),
      )
      .example('$0 hil measure --rig rig.yaml --seatings 3', 'Three fits of one headset'),
  run: async (args) => (await import('./measure-session.js')).measureSession(args),
});
