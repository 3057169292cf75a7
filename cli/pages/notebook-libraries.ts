import { readFile } from 'node:fs/promises';
import type { Handler, Reply, Routes } from './server.js';

export const scriptReply = (body: string): Reply => ({ type: 'text/javascript; charset=utf-8', body });

/** `path` is relative to the package's entry point, since its exports hide the browser's build. */
const installed = (name: string, path: string): Promise<Buffer> =>
  readFile(new URL(path, import.meta.resolve(name)));

function script(name: string, path: string, ending = ''): Handler {
  return async () => scriptReply(`${(await installed(name, path)).toString()}\n${ending}`);
}

/** A decoder's browser build sets a global, which the worker wants as an export. */
function decoder(name: string, build: string, exported: string): Handler {
  return script(name, `dist/${build}.min.js`, `export const { ${exported} } = globalThis['${build}'];`);
}

/** What the worker loads from the installed packages. scripts/generate-worker.js points its imports here. */
export const LIBRARY_ROUTES: Routes = {
  'GET /pffft.wasm': async () => ({
    type: 'application/wasm',
    body: await installed('@echogarden/pffft-wasm/simd', 'pffft.wasm'),
  }),
  'GET /lib/h5wasm.js': script('h5wasm', '../esm/hdf5_hl.js'),
  'GET /lib/hdf5_util.js': script('h5wasm', '../esm/hdf5_util.js'),
  'GET /lib/flac.js': decoder('@wasm-audio-decoders/flac', 'flac-decoder', 'FLACDecoder'),
  'GET /lib/ogg-vorbis.js': decoder(
    '@wasm-audio-decoders/ogg-vorbis',
    'ogg-vorbis-decoder',
    'OggVorbisDecoder',
  ),
  'GET /lib/mpg123-decoder.js': decoder('mpg123-decoder', 'mpg123-decoder', 'MPEGDecoder'),
};
