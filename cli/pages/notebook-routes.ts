import { basename } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { decodeText } from '../../formats/text.js';
import { notebookPage } from '../../notebooks/apps/notebook/page.js';
import type { Original } from '../../notebooks/apps/notebook/protocol.js';
import { WORKER } from '../../notebooks/apps/notebook/worker.generated.js';
import { GUIDES } from '../../notebooks/guides/index.js';
import { guidePage } from '../../notebooks/guides/page.js';
import { builtInScenarios } from '../../sim/node/built-in.js';
import { loadScenario } from '../../sim/node/load.js';
import { readInputFile } from '../../sim/node/read-file.js';
import { namedFiles } from '../../sim/study/named-files.js';
import { libraryRoutes, scriptReply } from './notebook-libraries.js';
import { htmlReply, type Routes } from './server.js';

/** Every control applies to this one. */
const DEFAULT_SCENARIO = 'case-2';

/** The notebook's pages, its worker, and the files that `source` names. */
export async function notebookRoutes(source = DEFAULT_SCENARIO): Promise<Routes> {
  const { config, stem, readFile, inputs } = await loadScenario(source);
  const [path] = inputs;
  // Fixed now, so that no edit in the page can reach another file. Code is never run there, so never sent.
  const served = [...namedFiles(config.value)]
    .filter(([, at]) => at.at(-1) !== 'module')
    .map(([name]) => name);

  const page = async (): Promise<string> => {
    const originals: Original[] = builtInScenarios().map(({ name, text }) => ({ name, text, builtIn: true }));
    if (!path) return notebookPage({ originals, first: stem, served });
    const name = basename(path);
    const { text } = decodeText(await readInputFile(path, source), source);
    const own = { name, text: text.replace(/\r\n?/g, '\n'), builtIn: false };
    return notebookPage({ originals: [own, ...originals], first: name, served });
  };

  return {
    'GET /': async () => htmlReply(await page()),
    ...Object.fromEntries(
      GUIDES.map((guide) => [`GET /guides/${guide.id}`, () => htmlReply(guidePage(guide))]),
    ),
    'GET /worker.js': () => scriptReply(WORKER),
    ...libraryRoutes(),
    'GET /file': async ({ query }) => {
      const name = query.get('name') ?? '';
      if (!served.includes(name)) throw new InputError(`${name}: the scenario does not name this file.`);
      return { type: 'application/octet-stream', body: await readFile(name) };
    },
  };
}
