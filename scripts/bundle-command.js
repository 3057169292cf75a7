// Bundles the compiled command into dist/command/. Finding and reading a thousand modules took most of a short run.
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { build } from 'esbuild';
import { noticesOf } from './notices.js';

const DIST = join(import.meta.dirname, '../dist');
const OUT = join(DIST, 'command');

/** Each of these finds files of its own at run time, or is large and seldom needed. */
const AS_INSTALLED = [
  '@echogarden/pffft-wasm',
  '@wasm-audio-decoders/*',
  'bullmq',
  'h5wasm',
  'ioredis',
  'koffi',
  'mpg123-decoder',
  'piscina',
];

/** A module that starts a thread or a process from a file beside it still finds that file. */
const keepPlaces = {
  name: 'keep-places',
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, async ({ path }) => {
      if (!path.startsWith(DIST + sep) || path.endsWith('.generated.js')) return undefined;
      const place = JSON.stringify(relative(OUT, path).replaceAll(sep, '/'));
      const source = await readFile(path, 'utf8');
      return { contents: source.replaceAll('import.meta.url', `new URL(${place}, import.meta.url).href`) };
    });
  },
};

/** Only help texts are measured, and they are plain. The package's Unicode tables take as long to load as Node itself. */
const plainWidths = {
  name: 'plain-widths',
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/ }, ({ path }) => ({ path, namespace: 'plain' }));
    bundler.onLoad({ filter: /./, namespace: 'plain' }, () => ({
      contents: 'module.exports = (text) => text.length;',
    }));
  },
};

await rm(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [join(DIST, 'cli/main.js')],
  outdir: OUT,
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  chunkNames: 'part-[hash]',
  external: AS_INSTALLED,
  plugins: [keepPlaces, plainWidths],
  // For the CommonJS packages inside.
  banner: {
    js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
  },
  metafile: true,
});
await writeFile(join(OUT, 'LICENSES.txt'), await noticesOf(metafile));
