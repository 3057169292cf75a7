import { defineCommand } from '../command.js';
import { portOption } from './options.js';

export const notebook = defineCommand({
  usage: 'notebook [scenario]',
  summary: 'Edit a scenario in the browser, and watch it run',
  options: (yargs) =>
    yargs
      .positional('scenario', { type: 'string', describe: 'A YAML file, or the name of a built-in scenario' })
      .option('port', portOption),
  async run({ scenario, port }) {
    const { notebookRoutes } = await import('./notebook-routes.js');
    const { serve } = await import('./server.js');
    const { url } = await serve(await notebookRoutes(scenario), port);
    return { json: { url }, text: `The notebook is at ${url}\nPress Ctrl+C to stop.` };
  },
});
