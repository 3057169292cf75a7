import { formsOf, requiredKeys, type Form, type FormOf } from './forms.js';
import { matchForm, tagValues } from './match.js';
import { unitOfKey } from './numbers.js';
import { anyOf, shorten } from './problems.js';
import { didYouMean, fold } from './suggest.js';
import { isNull, type KeyPath, type MapNode } from './tree.js';

/** A map, and what it is being read as. */
export interface Section {
  readonly node: MapNode;
  readonly form: FormOf<'object'>;
  readonly path: KeyPath;
  /** Every form that was allowed in this place. */
  readonly variants: readonly Form[];
  readonly parent?: Section;
}

/** Says what an unknown key was likely meant to be. `meant` is that key, which need not be called missing too. */
export function explainUnknownKey(key: string, section: Section): { message: string; meant?: KeyPath } {
  const { node, form, path, parent } = section;
  const value = node.entries.get(key)!;
  const known = [...form.keys.keys()];
  const validKeys = listValidKeys(section);
  const unknown = (hint: string, meant?: KeyPath): { message: string; meant?: KeyPath } => ({
    message: `unknown key. ${hint}`,
    meant,
  });

  const [, head, separator, tail] = /^(\w+)\s*([:=.\s])(.+)$/.exec(key) ?? [];
  if (form.keys.has(head) && (separator === '.' || isNull(value))) {
    const rest = shorten(tail.trim());
    const hint =
      separator === '.'
        ? `Nest it: ${head}: { ${rest}: … }`
        : `Write "${head}: ${rest}", with a colon and a space`;
    return unknown(hint, [...path, head]);
  }

  const absent = known.filter((name) => !node.entries.has(name));
  // `type: real` for `role: real`: the value gives the key away.
  const takesValue = (name: string): boolean =>
    matchForm(value, form.keys.get(name)!)?.kind === 'choice' &&
    value.kind === 'scalar' &&
    typeof value.value === 'string';
  const suggestion = didYouMean(key, absent) ?? absent.find(takesValue);
  const isRespelling = suggestion !== undefined && fold(suggestion) === fold(key);
  const freeForm = known.find((name) => formsOf(form.keys.get(name)!).some(({ kind }) => kind === 'record'));
  // A variant with free-form options takes its settings there, even those that another variant knows.
  if (
    freeForm &&
    !suggestion &&
    section.variants.length > 1 &&
    !section.variants.some((other) => other.kind === 'object' && other.tag === key)
  ) {
    return unknown(`Does it belong under "${freeForm}"? ${validKeys}`);
  }
  const variant = isRespelling ? undefined : otherVariant(key, section);
  if (variant) return { message: variant };
  const below = isRespelling ? [] : sectionsBelow(key, section);
  if (below.length > 0) {
    return unknown(`It belongs one level down, under ${anyOf(below.map(quoted))}`, [...path, below[0]]);
  }
  if (!isRespelling && parent?.form.keys.has(key) && !parent.node.entries.has(key)) {
    const where = parent.path.length > 0 ? `under "${parent.path.join('.')}"` : 'at the top level';
    const other = suggestion ? `Or did you mean "${suggestion}"?` : validKeys;
    return unknown(`Does it belong one level up, ${where}? ${other}`, [...parent.path, key]);
  }
  if (suggestion) {
    const unit = isRespelling ? undefined : unitOfKey(suggestion);
    return unknown(`Did you mean "${suggestion}"${unit ? ` (in ${unit})` : ''}?`, [...path, suggestion]);
  }
  // A misspelled key may be the very one that would have selected another variant.
  const others = section.variants.flatMap((other) => (other.kind === 'object' ? [...other.keys.keys()] : []));
  const foreign = didYouMean(
    key,
    others.filter((name) => !form.keys.has(name)),
  );
  const foreignHint = foreign && otherVariant(foreign, section);
  return unknown(foreignHint ? `"${foreign}" is close, but ${foreignHint}` : validKeys);
}

function listValidKeys({ node, form, variants }: Section): string {
  // Variants without a discriminator stay open until a key settles on one.
  const isOpen = form.tag === undefined && ![...node.entries.keys()].some((key) => form.keys.has(key));
  const forms = isOpen ? variants.filter((other) => other.kind === 'object') : [form];
  return `Valid keys here: ${forms.map(({ keys }) => [...keys.keys()].join(', ')).join('; or ') || 'none'}`;
}

function otherVariant(key: string, { node, form, variants }: Section): string | undefined {
  const owners = variants.filter((other) => other.kind === 'object').filter((other) => other.keys.has(key));
  if (owners.length === 0) return undefined;
  const tags = owners.flatMap(tagValues);
  if (tags.length > 0 && form.tag !== undefined) {
    return `applies to ${form.tag} ${anyOf(tags)}, not to ${anyOf(tagValues(form))}`;
  }
  const clashing = [...node.entries.keys()].filter(
    (name) => form.keys.has(name) && !owners[0].keys.has(name),
  );
  if (clashing.length > 0) return `cannot be combined with ${anyOf(clashing.map(quoted))}. Keep one`;
  const needed = requiredKeys(owners[0]).filter((name) => name !== key && !node.entries.has(name));
  return needed.length > 0 ? `needs "${needed[0]}" beside it` : undefined;
}

/** The keys of the sections that take `key`, and of the lists whose items do. */
function sectionsBelow(key: string, { node, form }: Section): string[] {
  const value = node.entries.get(key)!;
  const takesKey = ({ keys }: FormOf<'object'>): boolean =>
    keys.has(key) && !!matchForm(value, keys.get(key)!);
  const sections = [...form.keys].filter(([, schema]) =>
    formsOf(schema)
      .flatMap((inner) => (inner.kind === 'list' && inner.rest ? formsOf(inner.rest) : [inner]))
      .some((inner) => inner.kind === 'object' && takesKey(inner)),
  );
  return sections.map(([name]) => name);
}

function quoted(key: string): string {
  return `"${key}"`;
}
