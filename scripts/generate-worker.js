// Bundles the simulator for the notebook's Web Worker.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';

const FOLDER = join(import.meta.dirname, '../notebooks/apps/notebook');

/** Large, seldom needed, and under licences of their own: cli/pages/notebook-libraries.ts serves them as installed. */
const onDemand = {
  name: 'on-demand',
  setup(bundler) {
    bundler.onResolve({ filter: /^(h5wasm|mpg123-decoder|@wasm-audio-decoders\/.*)$/ }, ({ path }) => ({
      path: `/lib/${path}/index.js`,
      external: true,
    }));
  },
};

/** The licences of the bundled packages, which ask to travel with every copy. */
async function noticesOf({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap(
      (path) => /^(.*node_modules\/(@[^/]+\/)?[^/]+)\//.exec(path.replace(/^\(disabled\):/, ''))?.[1] ?? [],
    ),
  );
  let notices = '';
  for (const folder of [...folders].sort()) {
    const { name, license } = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
    const file = (await readdir(folder)).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
    const text = file ? await readFile(join(folder, file), 'utf8') : '';
    notices += `/*! Includes ${name} (${license ?? 'see below'})\n${text.replaceAll('*/', '* /')}*/\n`;
  }
  return notices;
}

export async function generateWorker() {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(FOLDER, 'worker/main.ts')],
    bundle: true,
    minify: true,
    target: 'es2022',
    format: 'esm',
    // PFFFT's loader names this, but imports it only under Node.
    external: ['module'],
    plugins: [onDemand],
    write: false,
    metafile: true,
  });
  await writeFile(
    join(FOLDER, 'worker.generated.ts'),
    `// Written by scripts/generate-worker.js.\nexport const WORKER: string = ${JSON.stringify((await noticesOf(metafile)) + outputFiles[0].text)};\n`,
  );
}
