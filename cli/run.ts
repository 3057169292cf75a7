import { join } from 'node:path';
import { defineCommand, EXIT } from './command.js';
import { outOption, scenarioOptions, trialOption } from './options.js';

export const run = defineCommand({
  usage: 'run <scenario>',
  summary: 'Simulate a scenario and write its report',
  options: (yargs) =>
    scenarioOptions(yargs)
      .option(
        'out',
        outOption('Folder for the results; by default results/<scenario>, or results/<scenario>.trial-N'),
      )
      .option('trial', trialOption)
      .example('$0 run case-3', 'A virtual source beside a real one')
      .example('$0 run mine.yaml --set latencySamples=64', 'Your scenario, with one key changed'),
  async run(args) {
    const [
      { loadScenario },
      { buildScene },
      { trialConfig },
      { writeRun },
      { withProgress },
      { runSummary },
    ] = await Promise.all([
      import('../sim/node/load.js'),
      import('../sim/scene/build.js'),
      import('../sim/study/plan.js'),
      import('./write-run.js'),
      import('./progress.js'),
      import('./run-summary.js'),
    ]);
    const { config, stem, readFile, modules, inputs } = await loadScenario(args.scenario, args.set);
    const { trial } = args;
    const scene = await buildScene(
      trial === undefined ? config : trialConfig(config, trial),
      readFile,
      modules.load,
    );
    const out = args.out ?? join('results', trial === undefined ? stem : `${stem}.trial-${trial}`);
    const result = await withProgress('Simulating', (onProgress) =>
      writeRun(scene, out, inputs, { onProgress }),
    );
    return {
      json: result,
      text: `${runSummary(result)}\n\nReport: ${join(out, 'report.html')}`,
      warnings: result.warnings,
      exitCode: result.expectations.every(({ passed }) => passed) ? EXIT.done : EXIT.failed,
    };
  },
});
