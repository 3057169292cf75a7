// Bundles the simulator for the notebook's Web Worker.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { noticesOf } from './notices.js';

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
