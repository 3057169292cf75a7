import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { streamAudio } from '../../formats/audio-stream.js';
import type { Audio } from '../../formats/audio.js';
import type { ByteSource } from '../../formats/bytes.js';
import { InputError } from '../../formats/input-error.js';
import { readInputFile } from './read-file.js';

const WINDOW_BYTES = 1 << 16;

/** Undefined for what cannot be read. */
export function sizeOf(path: string): number | undefined {
  try {
    return statSync(path).size;
  } catch {
    return undefined;
  }
}

async function open(path: string): Promise<number> {
  try {
    const info = statSync(path);
    if (info.isFile()) return openSync(path, 'r');
    if (info.isFIFO())
      throw new InputError(`${path}: found a pipe; expected a file, which can be read twice.`);
  } catch (error) {
    if (error instanceof InputError) throw error;
  }
  // It fails for the same reason, and explains it.
  await readInputFile(path);
  throw new InputError(`${path}: cannot be read.`);
}

/** The audio in a file of any size, block by block. `onProgress` gets the share that has been read. */
export async function* streamAudioFile(
  path: string,
  warnings: string[],
  onProgress: (share: number) => void,
): AsyncGenerator<Audio> {
  const file = await open(path);
  const size = sizeOf(path) ?? 0;
  let [window, start, reported] = [new Uint8Array(0), 0, -1];
  const source: ByteSource = {
    size,
    read(offset, length) {
      const end = Math.min(size, offset + length);
      if (end <= offset) return new Uint8Array(0);
      if (offset < start || end > start + window.length) {
        window = new Uint8Array(Math.min(size - offset, Math.max(length, WINDOW_BYTES)));
        start = offset;
        try {
          if (readSync(file, window, 0, window.length, offset) < window.length)
            throw new Error('it has shrunk');
        } catch (cause) {
          throw new InputError(`${path}: cannot be read (${(cause as Error).message}).`, { cause });
        }
      }
      return window.subarray(offset - start, end - start);
    },
  };
  try {
    for await (const block of streamAudio(source, path, warnings)) {
      yield block;
      if (start === reported) continue;
      reported = start;
      onProgress(start / size);
      // Lets Ctrl-C through.
      await setImmediate();
    }
  } finally {
    closeSync(file);
  }
}
