// Regenerates the tables of docs/validation.md. The page is written once, after every table is made.
// An argument picks the tables whose names start with it.
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { InputError } from '../../dist/index.js';
import { DATA_FOLDER } from './lab.js';
import { checkMarkers, rewriteTables } from './page.js';
import { TABLES } from './papers.js';

const PAGE = join(import.meta.dirname, '../../docs/validation.md');

try {
  if (!existsSync(DATA_FOLDER)) {
    throw new InputError(
      `The public measurements are not in ${DATA_FOLDER}. Set EARBENCH_DATA to their folder; ` +
        'docs/validation.md lists the files.',
    );
  }
  checkMarkers(await readFile(PAGE, 'utf8'), [...TABLES.keys()]);
  const tables = new Map();
  const wanted = [...TABLES].filter(([name]) => name.startsWith(process.argv[2] ?? ''));
  for (const [name, make] of wanted) {
    console.error(`${tables.size + 1}/${wanted.length} ${name}`);
    tables.set(name, await make());
  }
  // Read again, to keep prose that was edited during the runs.
  const page = rewriteTables(await readFile(PAGE, 'utf8'), tables, [...TABLES.keys()]);
  await writeFile(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  console.error(`Wrote docs/validation.md in ${process.uptime().toFixed(0)} s.`);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`${error.message}\nThe page is unchanged.`);
  process.exitCode = 2;
}
