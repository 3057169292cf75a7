import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineCommand, EXIT } from './command.js';
import {
  countOption,
  outOption,
  queueOption,
  scenarioOptions,
  trialOption,
  workersOption,
} from './options.js';
import { rerunCommand } from './rerun-command.js';
import { run } from './run.js';

export const montecarlo = defineCommand({
  usage: 'montecarlo <scenario>',
  summary: 'Run a scenario over many listeners, or over a grid of settings',
  options: (yargs) =>
    scenarioOptions(yargs)
      .option('trials', countOption('trials', "How many; by default the grid's size, or 100"))
      .option('workers', workersOption)
      .option(
        'queue',
        queueOption('Hand the trials to "earbench worker" processes, through this Redis server'),
      )
      .option('out', outOption('Folder for the results; by default results/<scenario>.montecarlo'))
      .option('resume', {
        type: 'boolean',
        describe: 'Also take up a finished study, to add trials. An interrupted one resumes by itself',
      })
      .option('restart', { type: 'boolean', describe: 'Discard the trials of an interrupted study' })
      .option('trial', trialOption)
      .conflicts('resume', 'restart')
      .example('$0 montecarlo in-ear --trials 1000', 'A thousand adult ears')
      .example('$0 montecarlo azimuth-sweep', 'One trial for each direction'),
  async run(args) {
    if (args.trial !== undefined) return run.run(args);
    const [{ loadScenario }, { prepareStudy }, { writeStudy }, { studySummary }, { say }] = await Promise.all(
      [
        import('../sim/node/load.js'),
        import('../sim/study/prepare.js'),
        import('./write-study.js'),
        import('./study-summary.js'),
        import('./progress.js'),
      ],
    );
    const { refuseCode } = await import('../sim/node/queue/refuse-code.js');
    const { scenario, set, trials, queue, workers } = args;
    const { config, stem, readFile, modules, inputs } = await loadScenario(scenario, set);
    const study = await prepareStudy(config, readFile, {
      trials,
      overrides: set,
      modules,
      vet: queue && (({ given }) => refuseCode(given)),
    });
    // Now, while there is still time to act on them.
    for (const warning of study.warnings) say(`warning: ${warning}`);
    if (queue && workers)
      say('warning: --workers has no effect with --queue. Give it to each "earbench worker".');

    const out = args.out ?? join('results', `${stem}.montecarlo`);
    const result = await writeStudy(study, {
      out,
      inputs,
      resume: args.restart ? 'none' : args.resume ? 'any' : 'unfinished',
      startRunner: async () =>
        queue
          ? (await import('../sim/node/queue/submit.js')).queueRunner(queue, study.files, say)
          : (await import('../sim/node/study/pool.js')).localRunner(
              study.files,
              workers ?? availableParallelism(),
              modules.folder,
            ),
      rerunCommand: (trial) => rerunCommand(scenario, set, trial),
    });
    return {
      json: result,
      text: `${studySummary(result)}\n\nTrials: ${join(out, 'trials.csv')}\nReport: ${join(out, 'report.html')}`,
      warnings: result.warnings.slice(study.warnings.length),
      exitCode: result.expectations.every(({ passed }) => passed) ? EXIT.done : EXIT.failed,
    };
  },
});
