import type { z } from 'zod';
import { InputError } from '../input-error.js';
import { formsOf, objectForms, type Schema } from './forms.js';
import { normalize } from './normalize.js';
import { parseNumber } from './numbers.js';
import { applyOverrides } from './overrides.js';
import { parseYaml } from './parse.js';
import { formatPlace, problemsError, type Problem } from './problems.js';
import {
  childOf,
  fromPlain,
  isNull,
  nearest,
  toPlain,
  type KeyPath,
  type Node,
  type Origin,
} from './tree.js';

export type { KeyPath };

/** A valid document that still knows where each value was written. */
export interface Config<T> {
  /** The schema's output, with defaults filled in. */
  readonly value: T;
  /** What the user wrote plus overrides, normalized. It holds only the defaults that an override reached into. */
  readonly given: unknown;
  readonly warnings: readonly string[];
  /**
   * "file:line: sources.0.signal.file", or the `--set` argument if the value came from there.
   * A key that is not in the file gets the line of its nearest parent.
   */
  place(path: KeyPath): string;
  /** An error about the value at `path`, for checks that the schema cannot make. */
  error(path: KeyPath, message: string): InputError;
}

/**
 * Reads a user's YAML or JSON as `schema`, after applying `key.path=value` overrides. `name` is for messages.
 * Throws one InputError that lists the problems.
 */
export function readConfig<T>(
  text: string,
  name: string,
  schema: z.ZodType<T>,
  overrides: readonly string[] = [],
): Config<T> {
  const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  const originAt = (line: number): Origin =>
    line > 0
      ? { label: `${name}:${line}`, order: line, sourceLine: lines[line - 1] }
      : { label: name, order: 0 };
  const problems: Problem[] = [];
  return check(parseYaml(lines.join('\n'), originAt, problems), schema, overrides, problems);
}

/** Like `readConfig`, for plain data, which is left as it is. */
export function checkConfig<T>(
  data: unknown,
  name: string,
  schema: z.ZodType<T>,
  overrides: readonly string[] = [],
): Config<T> {
  return check(fromPlain(data, { label: name, order: 0 }), schema, overrides, []);
}

function check<T>(
  written: Node,
  schema: z.ZodType<T>,
  overrides: readonly string[],
  earlier: Problem[],
): Config<T> {
  // An empty file is a map without keys, so that the error names those that are required.
  const start = isNull(written) && objectForms(schema).length > 0 ? fromPlain({}, written.origin) : written;
  const root = applyOverrides(start, schema, overrides, earlier);
  refuseNewerVersion(root, schema);
  const { node, problems, warnings } = normalize(root, schema);
  if (earlier.length + problems.length > 0) throw problemsError([...earlier, ...problems]);
  const place = (path: KeyPath): string => formatPlace(nearest(root, path).origin, path);
  return {
    value: schema.parse(toPlain(node)),
    given: toPlain(node),
    warnings,
    place,
    error: (path, message) => new InputError(`${place(path)}: ${message}`),
  };
}

/** Reported alone: the other problems of such a file are likely keys that this release does not know yet. */
function refuseNewerVersion(root: Node, schema: Schema): void {
  const given = childOf(root, 'version');
  const known = objectForms(schema)
    .flatMap(({ keys }) => (keys.has('version') ? formsOf(keys.get('version')!) : []))
    .flatMap((form) => (form.kind === 'choice' ? form.values.map(Number) : []));
  if (given?.kind !== 'scalar' || known.length === 0) return;
  const [version, newest] = [parseNumber(given.text) ?? 0, Math.max(...known)];
  if (version > newest) {
    const message = `found ${version}, but this earbench reads up to version ${newest}. The file needs a newer earbench`;
    throw problemsError([{ origin: given.origin, path: ['version'], message }]);
  }
}
