import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { resolve } from 'node:path';
import type { Bundle } from './bundle.js';

/** "file:line" in the user's source, for the innermost frame of an error's stack that is theirs. */
export function placeOf(error: unknown, { name, entry, files }: Bundle, folder: string): string | undefined {
  if (!(error instanceof Error)) return undefined;
  for (const frame of String(error.stack).split('\n')) {
    // The engine's own syntax errors have no column.
    const [, before, line, column = Infinity] = /^(.*?):(\d+)(?::(\d+))?\)?$/.exec(frame) ?? [];
    const key = before && Object.keys(files).find((one) => before.endsWith(resolve(folder, one)));
    if (!key) continue;
    const map = new SourceMap(JSON.parse(files[key].map) as SourceMapPayload);
    const { originalLine } = map.findEntry(+line - 1, +column - 1) as Partial<SourceMapping>;
    // The compiler's helpers come from no line.
    if (originalLine !== undefined) return `${key === entry ? name : key}:${originalLine + 1}`;
  }
  return undefined;
}
