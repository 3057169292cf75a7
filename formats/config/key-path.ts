import { InputError } from '../input-error.js';
import { setNode } from './edit.js';
import { ANYTHING, type Schema } from './forms.js';
import { shorten } from './problems.js';
import { fromPlain, MAX_DEPTH, toPlain, type KeyPath, type Origin } from './tree.js';

export type { KeyPath };

/** One part with what leads to it: `.key`, `[0]`, `[hybrid]` or `["a.b"]`. */
const PART = /\.([^.[\]]+)|\.?\[(?:"([^"]+)"|'([^']+)'|([^[\]"']+))\]/gy;

/** Splits `sources.0.levelDb` or `sources[0].levelDb`. `label` starts the message if it is malformed. */
export function parseKeyPath(text: string, label = `"${shorten(text)}"`): KeyPath {
  const dotted = `.${text.trim()}`;
  const parts = [...dotted.matchAll(PART)];
  if (parts.map(([whole]) => whole).join('') !== dotted || parts.length > MAX_DEPTH) {
    throw new InputError(`${label}: expected keys joined by dots, such as section.key or list.0.key`);
  }
  return parts.map(([, key, doubleQuoted, singleQuoted, bracketed]) => {
    const word = key ?? bracketed;
    return /^(?:0|[1-9]\d{0,8})$/.test(word) ? Number(word) : (word ?? doubleQuoted ?? singleQuoted);
  });
}

export function formatKeyPath(path: KeyPath): string {
  return path.join('.');
}

/**
 * A copy of `data` with `value` at `path`, exactly as `--set` would put it: missing parents come from the
 * defaults of `schema` or are created, the index after the last appends, and null removes. Nothing is validated.
 */
export function setKey(data: unknown, path: KeyPath, value: unknown, schema: Schema = ANYTHING): unknown {
  const origin = originOf(path);
  return toPlain(setNode(fromPlain(data, origin), schema, path, fromPlain(value, origin)));
}

function originOf(path: KeyPath): Origin {
  return { label: formatKeyPath(path), order: 0 };
}
