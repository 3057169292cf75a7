import { defineCommand, EXIT } from '../command.js';
import { benchOptions, levelUnder } from './bench-options.js';
import { checkSummary } from './bench-summary.js';

export const check = defineCommand({
  usage: 'check',
  summary: "Check the rig's wiring, noise, headroom, latency and clock",
  options: (yargs) =>
    benchOptions(yargs).example('$0 hil check --rig rig.yaml', 'Before a measurement or a run'),
  async run(args) {
    const [{ readRig }, { checkRig }, { defaultStimuli }, { withCard }] = await Promise.all([
      import('../../hil/rig.js'),
      import('../../hil/session/check.js'),
      import('../../hil/session/stimuli.js'),
      import('./with-card.js'),
    ]);
    const { rig, warnings } = await readRig(args.rig);
    const usual = defaultStimuli(rig);
    const levelDb = levelUnder(rig.maxLevelDb, args.levelDb ?? usual.levelDb);
    const result = await withCard(rig, (card) => checkRig(card, rig, { ...usual, levelDb }));
    return {
      json: result,
      text: checkSummary(result),
      warnings,
      exitCode: result.status === 'ok' ? EXIT.done : EXIT.failed,
    };
  },
});
