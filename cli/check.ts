import { defineCommand } from './command.js';
import { scenarioOptions } from './options.js';

export const check = defineCommand({
  usage: 'check <scenario>',
  summary: 'Validate a scenario and the files that it names',
  options: scenarioOptions,
  async run(args) {
    const library = await import('../index.js');
    const { scenario, warnings } = await library.check(args.scenario, { set: args.set });
    const { sources, controllers, durationS, sampleRate, headset } = scenario;
    const count = (role: string): number => sources.filter((source) => source.role === role).length;
    return {
      json: { valid: true, scenario, warnings },
      text:
        `${args.scenario} is valid: ${durationS} s at ${sampleRate} Hz, ${headset.type} headset, ` +
        `${count('virtual')} virtual and ${count('real')} real sources; runs ${controllers.map(({ id }) => id).join(', ')}.`,
      warnings,
    };
  },
});
