import { InputError } from '../input-error.js';
import { setNode } from './edit.js';
import type { Schema } from './forms.js';
import { parseKeyPath } from './key-path.js';
import { parseYaml } from './parse.js';
import { shorten, type Problem } from './problems.js';
import { fromPlain, type Node, type Origin } from './tree.js';

const AFTER_LAST_LINE = 1e9;

/** Applies `key.path=value` arguments in order. One that cannot be applied throws. */
export function applyOverrides(
  root: Node,
  schema: Schema,
  overrides: readonly string[],
  problems: Problem[],
): Node {
  return overrides.reduce((node, argument, index) => {
    const origin: Origin = { label: `--set ${shorten(argument, 120)}`, order: AFTER_LAST_LINE + index };
    const equals = argument.indexOf('=');
    if (equals < 0)
      throw new InputError(`${origin.label}: expected key.path=value, with no space around the "="`);
    const path = parseKeyPath(argument.slice(0, equals), origin.label);
    const text = argument.slice(equals + 1).trim();
    // Often an unset shell variable, so it must not remove the key.
    if (text === '')
      throw new InputError(`${origin.label}: expected a value after the "=", or null to remove the key`);
    // Nobody writes a comment in an argument: "Take #2" is all text.
    const isText = /^(?![[{"'])(?:.*\s)?#|^(?:---|\.\.\.)/.test(text);
    const value = isText ? fromPlain(text, origin) : parseYaml(text, () => origin, problems);
    return setNode(node, schema, path, value);
  }, root);
}
