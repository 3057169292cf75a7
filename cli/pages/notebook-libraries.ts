// What the worker loads from the installed packages. scripts/generate-worker.js points its imports here.
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Handler, Reply, Routes } from './server.js';

export const scriptReply = (body: string): Reply => ({ type: 'text/javascript; charset=utf-8', body });

/** `path` is relative to the package's entry point, since its exports hide the other files. */
const installed = (name: string, path = 'index.js'): string =>
  fileURLToPath(new URL(path, import.meta.resolve(name)));

/** Each package's entry as an ES module. The decoders' own browser builds will not do: they mangle `errors`. */
function entries(): Record<string, string> {
  const flac = installed('@wasm-audio-decoders/flac');
  const common = createRequire(flac).resolve('@wasm-audio-decoders/common');
  return {
    h5wasm: installed('h5wasm', '../esm/hdf5_hl.js'),
    'mpg123-decoder': installed('mpg123-decoder'),
    '@wasm-audio-decoders/flac': flac,
    '@wasm-audio-decoders/ogg-vorbis': installed('@wasm-audio-decoders/ogg-vorbis'),
    '@wasm-audio-decoders/common': common,
    'codec-parser': createRequire(flac).resolve('codec-parser'),
    'simple-yenc': join(dirname(createRequire(common).resolve('simple-yenc')), 'esm.js'),
  };
}

/** A worker has no import map, so the names of packages become addresses. */
function esModule(path: string): Handler {
  return async () => {
    const source = await readFile(path, 'utf8');
    return scriptReply(
      source.replace(/^(import .*|\}) from "([@\w][^"]*)";/gm, '$1 from "/lib/$2/index.js";'),
    );
  };
}

function packageRoutes([name, entry]: [string, string]): [string, Handler][] {
  const folder = dirname(entry);
  const routes = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.js'))
    .map((file): [string, Handler] => [
      `GET /lib/${name}/${file.replaceAll('\\', '/')}`,
      esModule(join(folder, file)),
    ]);
  return [...routes, [`GET /lib/${name}/index.js`, esModule(entry)]];
}

export function libraryRoutes(): Routes {
  return {
    ...Object.fromEntries(Object.entries(entries()).flatMap(packageRoutes)),
    // The decoders extend it for workers of their own, which are never started.
    'GET /lib/@eshaz/web-worker/index.js': () => scriptReply('export default class {}'),
    'GET /pffft.wasm': async () => ({
      type: 'application/wasm',
      body: await readFile(installed('@echogarden/pffft-wasm/simd', 'pffft.wasm')),
    }),
  };
}
