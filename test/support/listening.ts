import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeWav } from '../../formats/wav-writer.js';
import { scratch } from './cli.js';
import { start } from './process.js';

export const TEST = `version: 1
name: Secret title
sets:
  - name: Secret set
    pairs:
      - { name: Secret pair, real: { file: real.wav, azimuthDeg: 40 }, virtual: { file: virtual.wav } }
      - { name: Secret anchor, anchor: true, real: { file: real.wav, azimuthDeg: 40 } }
`;

/** A burst of 0.1 s after `delayS`, and 0.05 s of silence. */
export function burst(amplitude, delayS, sampleRate = 48000) {
  const samples = Float32Array.from({ length: Math.round((delayS + 0.15) * sampleRate) }, (_, n) => {
    const t = n / sampleRate - delayS;
    return t > 0 && t < 0.1 ? amplitude * Math.sin(2000 * Math.PI * t) : 0;
  });
  return encodeWav({ sampleRate, channels: [samples] });
}

/** The real file is over full scale. The virtual one is half as strong, later, longer, and at another rate. */
export function testFolder(text = TEST) {
  const folder = scratch();
  writeFileSync(join(folder, 'test.yaml'), text);
  writeFileSync(join(folder, 'real.wav'), burst(2, 0.05));
  writeFileSync(join(folder, 'virtual.wav'), burst(1, 0.13, 44100));
  return folder;
}

export const LISTEN = ['listen', 'test.yaml', '--out', 'out', '--json'];
export const ANSWER = { choice: 'both', similarity: 9, position: 7 };

export async function serving(folder, ...args) {
  const server = start([...LISTEN, ...args], folder);
  await server.says(/^}$/m);
  const { url, error } = JSON.parse(server.stdout);
  if (error) throw new Error(error);
  const post = (path, body) => fetch(url + path, { method: 'POST', body: JSON.stringify(body) });
  return { server, url, post };
}

export const ratingsIn = (folder) =>
  readFileSync(join(folder, 'out/ratings.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => JSON.parse(line));
