import { closeSync, fsyncSync, openSync, readSync, writeFileSync } from 'node:fs';

const CHUNK_BYTES = 1 << 16;
const NEWLINE = 10;

/** A file's lines in constant memory, each with the offset after it. A last line without its end is left out. */
export function* readLines(path: string): Generator<{ text: string; end: number }> {
  const file = openSync(path, 'r');
  try {
    let buffer = Buffer.alloc(CHUNK_BYTES);
    for (let [offset, filled] = [0, 0]; ;) {
      if (filled === buffer.length) buffer = Buffer.concat([buffer], 2 * filled);
      const count = readSync(file, buffer, filled, buffer.length - filled, null);
      if (count === 0) return;
      const data = buffer.subarray(0, filled + count);
      let start = 0;
      for (let end; (end = data.indexOf(NEWLINE, start) + 1) > 0; start = end) {
        yield { text: data.toString('utf8', start, end - 1), end: offset + end };
      }
      filled = data.copy(buffer, 0, start);
      offset += start;
    }
  } finally {
    closeSync(file);
  }
}

/** Writes lines that carry their own ends, in constant memory. */
export function writeLines(path: string, lines: Iterable<string>): void {
  const file = openSync(path, 'w');
  try {
    let chunk = '';
    for (const line of lines) {
      chunk += line;
      if (chunk.length < CHUNK_BYTES) continue;
      writeFileSync(file, chunk);
      chunk = '';
    }
    writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}

/** The value of a line of JSON, unless it is damaged. */
export function parsedLine(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A new file's name survives a power cut only once its folder is synced. Windows cannot, and need not. */
export function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const file = openSync(folder, 'r');
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}
