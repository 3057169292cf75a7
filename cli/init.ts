import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../formats/input-error.js';
import { builtInScenarios } from '../sim/node/built-in.js';
import { writing } from '../sim/node/write-error.js';
import { writeOutputFile } from '../sim/node/write-file.js';
import { defineCommand } from './command.js';
import { outOption } from './options.js';
import { table } from './table.js';

const SCHEMA_FILE = 'earbench.schema.json';

/** Puts the schema beside the scenario, where an editor finds it, unless the user has a file of that name. */
async function writeSchema(folder: string): Promise<void> {
  const { scenarioJsonSchema } = await import('../sim/scenario/json-schema.js');
  const path = join(folder, SCHEMA_FILE);
  const isOurs = (): boolean => readFileSync(path, 'utf8').includes('"title": "earbench scenario"');
  if (!existsSync(path) || writing(path, isOurs)) writeOutputFile(path, scenarioJsonSchema(), []);
}

export const init = defineCommand({
  usage: 'init [name]',
  summary: 'Copy a built-in scenario to edit, or list them',
  options: (yargs) =>
    yargs
      .positional('name', { type: 'string', describe: 'The scenario to copy' })
      .option('out', outOption('File to write; by default <name>.yaml')),
  async run({ name, out }) {
    const builtIns = builtInScenarios();
    if (name === undefined) {
      return {
        json: { scenarios: builtIns.map(({ name, title }) => ({ name, title })) },
        text: `${table(builtIns.map(({ name, title }) => [name, title]))}\n\nCopy one with: earbench init <name>`,
      };
    }
    const builtIn = builtIns.find(
      (candidate) => candidate.name === name.toLowerCase().replace(/\.ya?ml$/, ''),
    );
    if (!builtIn) {
      throw new InputError(
        `${name}: no such built-in scenario. Choose from ${builtIns.map(({ name }) => name).join(', ')}.`,
      );
    }
    const isFolder =
      out !== undefined && (/[/\\]$/.test(out) || (existsSync(out) && statSync(out).isDirectory()));
    const file = out && !isFolder ? out : join(out ?? '.', `${builtIn.name}.yaml`);
    if (existsSync(file))
      throw new InputError(`${file}: already exists, and is left as it is. Name another file with --out.`);
    writeOutputFile(file, builtIn.text.replace(/\$schema=.*/, `$schema=${SCHEMA_FILE}`), []);
    await writeSchema(dirname(file));
    return { json: { file }, text: `Wrote ${file}. Edit it, then: earbench run ${file}` };
  },
});
