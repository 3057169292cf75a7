// Follows a user's key path through a tree, guided by the schema.
import { InputError } from '../input-error.js';
import { describeFound } from './describe.js';
import { ANYTHING, childSchema, defaultOf, formsOf, objectForms, type Form, type Schema } from './forms.js';
import { matchForm } from './match.js';
import { anyOf, shorten } from './problems.js';
import { didYouMean, fold } from './suggest.js';
import { childOf, fromPlain, isNull } from './tree.js';
import type { KeyPath, ListNode, MapNode, Node, Origin } from './tree.js';

/** Keys whose value can stand for a list item's index, the most specific first. */
const NAMING_KEYS = ['id', 'name', 'type'];

/** One level of a resolved path. The container may be a default, or new. */
interface Step {
  readonly container: ListNode | MapNode;
  readonly key: string | number;
  readonly form?: Form;
}

/** A copy of `root` with `value` at `path`. A null value removes the key or item. */
export function setNode(root: Node, schema: Schema, path: KeyPath, value: Node): Node {
  const steps = resolve(root, schema, path, value.origin, value);
  let child: Node | undefined = value;
  const last = steps.at(-1);
  if (last && isNull(value)) {
    if (childOf(last.container, last.key)) child = undefined;
    else if (last.container.kind === 'list' || last.form?.kind === 'record') {
      throw new InputError(`${value.origin.label}: there is no "${shorten(path.join('.'))}" to remove`);
    }
    // An unknown key goes in, to be reported as any misspelling is.
    else if (last.form) return root;
  }
  for (const { container, key } of steps.toReversed()) {
    if (container.kind === 'list') {
      child = { ...container, items: container.items.toSpliced(Number(key), 1, ...(child ? [child] : [])) };
    } else {
      const entries: Map<string, Node> = new Map(container.entries);
      if (child) entries.set(String(key), child);
      else entries.delete(String(key));
      child = { ...container, entries };
    }
  }
  return child!;
}

/** Resolves item names and dotted record keys. `origin` is for errors and for the parents that are created. */
export function resolve(root: Node, rootSchema: Schema, path: KeyPath, origin: Origin, value?: Node): Step[] {
  const steps: Step[] = [];
  const fail = (message: string): never => {
    const where = steps.map(({ key }) => shorten(String(key))).join('.') || 'the document';
    throw new InputError(`${origin.label}: ${where} ${message}`);
  };
  let [node, schema, rest]: [Node | undefined, Schema | undefined, KeyPath] = [root, rootSchema, path];
  while (rest.length > 0) {
    const container: ListNode | MapNode =
      containerFor(node, schema ?? ANYTHING, rest[0], origin) ??
      fail(`is a single value, so it has no "${shorten(String(rest[0]))}"`);
    // The key may belong to another variant, which a later override selects.
    const forms: (Form | undefined)[] = schema ? [matchForm(container, schema), ...formsOf(schema)] : [];
    const form: Form | undefined = forms.find((one) => one && takes(one, container.kind, rest[0]));
    const length: number =
      form?.kind === 'record' && container.kind === 'map'
        ? recordKeyLength(container, form.rest, rest, value)
        : 1;
    const key: string | number =
      container.kind === 'list' ? itemIndex(container, rest[0], form, fail) : rest.slice(0, length).join('.');
    steps.push({ container, key, form });
    [node, schema, rest] = [childOf(container, key), form && childSchema(form, key), rest.slice(length)];
  }
  return steps;
}

function takes(form: Form, kind: 'list' | 'map', key: string | number): boolean {
  if (form.kind === 'list') return kind === 'list';
  return form.kind === 'any' || (kind === 'map' && childSchema(form, key) !== undefined);
}

/** The list or map to look for `key` in: the user's, else the default, else a new one. */
function containerFor(
  node: Node | undefined,
  schema: Schema,
  key: string | number,
  origin: Origin,
): ListNode | MapNode | undefined {
  if (node && node.kind !== 'scalar') return node;
  if (!node || isNull(node)) {
    const fallback = fromPlain(defaultOf(schema), origin);
    const form = matchForm(fallback, schema);
    // A default of one variant is no start for another.
    const isOtherVariant =
      form?.kind === 'object' &&
      objectForms(schema).length > 1 &&
      (key === form.tag || !form.keys.has(String(key)));
    if (fallback.kind !== 'scalar' && !isOtherVariant) return fallback;
  }
  const has = (...kinds: Form['kind'][]): boolean => formsOf(schema).some(({ kind }) => kinds.includes(kind));
  const canBeMap = has('object', 'record') || (has('any') && (!node || isNull(node)));
  if (has('list') && (typeof key === 'number' || !canBeMap)) return { kind: 'list', origin, items: [] };
  return canBeMap ? { kind: 'map', origin, entries: new Map() } : undefined;
}

function itemIndex(
  list: ListNode,
  key: string | number,
  form: Form | undefined,
  fail: (message: string) => never,
): number {
  const { items } = list;
  if (typeof key === 'number') {
    if (key <= items.length) return key;
    return fail(
      `is ${describeFound(list)}, so it has no item ${key}. Items count from 0, and ${items.length} adds one`,
    );
  }
  const names = items.map((item, index) => namesOf(item, form && childSchema(form, index)));
  const indicesWhere = (test: (own: string[]) => boolean): number[] =>
    names.flatMap((own, index) => (test(own.map(fold)) ? [index] : []));
  // An item that has an id goes by it first, which leaves the bare type to the one that has none.
  const byOwnName = indicesWhere((own) => own[0] === fold(key));
  const matches = byOwnName.length > 0 ? byOwnName : indicesWhere((own) => own.includes(fold(key)));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    return fail(
      `has ${matches.length} items called "${shorten(key)}". Use the index: ${anyOf(matches.map(String))}`,
    );
  const meant = didYouMean(key, names.flat());
  const choices = items
    .slice(0, 10)
    .map((_, index) => (names[index].length > 0 ? `${index} (${shorten(names[index][0])})` : String(index)));
  const hint = meant
    ? `Did you mean "${shorten(meant)}"?`
    : `Give an index: ${[...choices, `${items.length} (a new item)`].join(', ')}`;
  return fail(`is a list with no item called "${shorten(key)}". ${hint}`);
}

function namesOf(item: Node, schema: Schema = ANYTHING): string[] {
  const form = matchForm(item, schema);
  return NAMING_KEYS.flatMap((key) => {
    const given = childOf(item, key);
    if (given?.kind === 'scalar' && !isNull(given)) return [given.text];
    const fallback = form?.kind === 'object' && defaultOf(form.keys.get(key) ?? ANYTHING);
    return typeof fallback === 'string' ? [fallback] : [];
  });
}

/** How many parts of `path` make up a record's key: the fewest that leave a path into the record's values. */
function recordKeyLength(record: MapNode, schema: Schema, path: KeyPath, value?: Node): number {
  const lengths = path.map((_, index) => index + 1);
  const exists = (length: number): boolean => record.entries.has(path.slice(0, length).join('.'));
  const fitsWhole = !value || isNull(value) || matchForm(value, schema) !== undefined;
  const fitting = lengths.filter((length) =>
    length < path.length ? leadsInto(schema, path.slice(length)) : fitsWhole,
  );
  // If nothing fits, the last part is likely a misspelled key of the value.
  const fallback = endsInNearKey(schema, path) ? path.length - 1 : path.length;
  return fitting.find(exists) ?? fitting.at(0) ?? lengths.find(exists) ?? fallback;
}

function endsInNearKey(schema: Schema, path: KeyPath): boolean {
  const keys = objectForms(schema).flatMap((form) => [...form.keys.keys()]);
  return path.length > 1 && didYouMean(String(path.at(-1)), keys) !== undefined;
}

function leadsInto(schema: Schema, path: KeyPath): boolean {
  if (path.length === 0) return true;
  return formsOf(schema).some((form) => {
    const child =
      form.kind === 'list' && typeof path[0] === 'string' ? undefined : childSchema(form, path[0]);
    return child !== undefined && leadsInto(child, path.slice(1));
  });
}
