import { accepts, formsOf, requiredKeys, type Form, type FormOf, type Schema } from './forms.js';
import { parseNumber } from './numbers.js';
import { didYouMean, fold } from './suggest.js';
import { isNull, toPlain, type MapNode, type Node, type ScalarNode } from './tree.js';

const BOOLEANS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/** The form of `schema` that the user evidently meant, even if `node` has mistakes. */
export function matchForm(node: Node, schema: Schema): Form | undefined {
  const forms = formsOf(schema).filter((form) => hasKind(node, form));
  if (forms.length < 2) return forms[0];
  const plain = toPlain(node);
  const valid = forms.find((form) => accepts(form.schema, plain));
  if (valid) return valid;
  const scores = forms.map((form) => score(node, form));
  return forms[scores.indexOf(Math.max(...scores))];
}

/** The value that a scalar stands for in `form`, or undefined. Ranges are not checked. */
export function readScalar({ value, text }: ScalarNode, form: Form): unknown {
  if (form.kind === 'any' || (form.kind === 'choice' && form.values.includes(value))) return value;
  if (!['string', 'number', 'boolean'].includes(typeof value)) return undefined;
  const number = typeof value === 'number' && Number.isFinite(value) ? value : parseNumber(text);
  const boolean = BOOLEANS.get(text.trim().toLowerCase());
  if (form.kind === 'text') return text;
  if (form.kind === 'number') return number;
  if (form.kind === 'boolean') return boolean;
  if (form.kind !== 'choice') return undefined;
  const matches = form.values.filter((choice) =>
    typeof choice === 'string' ? fold(choice) === fold(text) : choice === (number ?? boolean),
  );
  return matches.length === 1 ? matches[0] : undefined;
}

/** The values of its discriminator that select `form`. */
export function tagValues({ tag, keys }: FormOf<'object'>): string[] {
  const forms = tag === undefined ? [] : formsOf(keys.get(tag)!);
  return forms.flatMap((form) => (form.kind === 'choice' ? form.values.map(String) : []));
}

/** Whether the discriminator in `node`, or its absence, selects `form`. */
export function hasTag(node: MapNode, form: FormOf<'object'>): boolean {
  if (form.tag === undefined) return false;
  const [given, schema] = [node.entries.get(form.tag), form.keys.get(form.tag)!];
  return !given || isNull(given) ? accepts(schema, undefined) : matchForm(given, schema) !== undefined;
}

function hasKind(node: Node, form: Form): boolean {
  if (form.kind === 'any') return true;
  if (node.kind === 'scalar') return readScalar(node, form) !== undefined;
  return node.kind === 'list' ? form.kind === 'list' : form.kind === 'object' || form.kind === 'record';
}

function score(node: Node, form: Form): number {
  if (node.kind === 'scalar') return Number(accepts(form.schema, readScalar(node, form)));
  if (node.kind === 'list' && form.kind === 'list') {
    const schemas = node.items.map((_, index) => form.items[index] ?? form.rest);
    const fitting = node.items.filter((item, index) => schemas[index] && matchForm(item, schemas[index]));
    return fitting.length - Math.max(0, form.items.length - node.items.length);
  }
  if (node.kind !== 'map' || form.kind !== 'object') return 0;
  if (form.tag !== undefined && node.entries.has(form.tag) && hasTag(node, form)) return Infinity;
  const [known, required] = [[...form.keys.keys()], requiredKeys(form)];
  // A key that is present counts most, a misspelled one half; the rest only breaks ties.
  let total = hasTag(node, form) ? 0.2 : 0;
  for (const key of node.entries.keys()) {
    const meant = form.keys.has(key) ? key : didYouMean(key, known);
    if (meant !== undefined) total += (meant === key ? 1 : 0.5) + (required.includes(meant) ? 0.02 : 0);
  }
  return total - 0.01 * required.length;
}
