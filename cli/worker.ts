import { availableParallelism } from 'node:os';
import { defineCommand } from './command.js';
import { interruptible } from './interrupt.js';
import { queueOption, workersOption } from './options.js';

export const worker = defineCommand({
  usage: 'worker',
  summary: 'Run the trials of studies on a queue, until stopped',
  options: (yargs) =>
    yargs
      .option('queue', { ...queueOption('The Redis server that montecarlo is given'), demandOption: true })
      .option('workers', workersOption)
      .example('$0 worker --queue redis://lab-server:6379', 'Lend this machine to the studies there'),
  async run({ queue, workers = availableParallelism() }) {
    const { serve } = await import('../sim/node/queue/serve.js');
    const server = await serve(queue, workers, (line) => console.error(line));
    try {
      return await interruptible(server.lost, () => server.close());
    } finally {
      await server.close();
    }
  },
});
