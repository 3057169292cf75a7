import * as z from 'zod';
import { describeExpected, describeFound, describeIssue, describeMismatch, wrap } from './describe.js';
import { accepts, childSchema, defaultOf, formsOf, objectForms, requiredKeys, unionOf } from './forms.js';
import type { Form, FormOf, Schema } from './forms.js';
import { hasTag, matchForm, readScalar, tagValues } from './match.js';
import { numberHint } from './numbers.js';
import { anyOf, formatPlace, type Problem } from './problems.js';
import { didYouMean } from './suggest.js';
import { isNull, nearest, toPlain } from './tree.js';
import type { KeyPath, ListNode, MapNode, Node, ScalarNode } from './tree.js';
import { explainUnknownKey, type Section } from './unknown-key.js';

type Place = Pick<Section, 'path' | 'variants' | 'parent'>;

/**
 * Rewrites a tree in the spelling that `schema` takes, and lists what does not fit.
 *
 * It works from the leaves up, and gives zod a value only once all inside it is sound. So a union reports on
 * one branch only, and a refinement never sees a malformed value.
 */
export function normalize(
  root: Node,
  schema: Schema,
): { node: Node; problems: Problem[]; warnings: string[] } {
  const problems: Problem[] = [];
  const warnings: string[] = [];
  /** Keys that are absent only because they were misspelled or misplaced. */
  const explained = new Set<string>();

  function report(node: Node, path: KeyPath, message: string): Node {
    problems.push({ origin: node.origin, path, message });
    return node;
  }

  function warn(node: Node, path: KeyPath, message: string): void {
    warnings.push(`${formatPlace(node.origin, path)}: ${message}`);
  }

  function visit(node: Node, schema: Schema, path: KeyPath, parent?: Section): Node {
    return visitBranch(node, schema, { path, parent, variants: formsOf(schema) });
  }

  function visitBranch(node: Node, schema: Schema, place: Place): Node {
    if (isNull(node) && accepts(schema, null)) return node;
    const form = matchForm(node, schema);
    if (!form) return report(node, place.path, describeMismatch(node, place.variants, place.path));
    const before = problems.length;
    const union = unionOf(schema);
    let result: Node;
    if (union?.tag !== undefined && node.kind === 'map') {
      result = visitTagged(node, objectForms(schema), union.tag, place);
    } else if (union) {
      const option = union.options.find((one) => formsOf(one).some((inner) => inner.schema === form.schema));
      result = visitBranch(node, option!, place);
    } else if (node.kind === 'scalar') result = visitScalar(node, form, place);
    else result = node.kind === 'list' ? visitList(node, form, place) : visitMap(node, form, place);
    if (problems.length === before) validate(result, schema, form, place.path);
    return result;
  }

  function validate(node: Node, schema: Schema, form: Form, path: KeyPath): void {
    const { error } = z.safeParse(schema, toPlain(node), {
      error: (issue) => {
        const inner = (issue.path ?? []) as KeyPath;
        return describeIssue(issue, nearest(node, inner), inner.length === 0 ? form : undefined);
      },
    });
    for (const issue of error?.issues ?? []) {
      report(nearest(node, issue.path as KeyPath), [...path, ...(issue.path as KeyPath)], issue.message);
    }
  }

  function visitScalar(node: ScalarNode, form: Form, { path }: Place): Node {
    const value = readScalar(node, form);
    // Free-form values have no schema to catch these.
    const isSuspect = node.bare && (typeof value === 'number' || /^[+−-]?\d+,\d+$/.test(node.text));
    const hint = form.kind === 'any' && isSuspect ? numberHint(node.text, path) : undefined;
    if (hint) report(node, path, `found ${node.text}. ${hint}`);
    if (form.kind === 'number' && form.whole && /^[1-9]\d{0,2}\.000$/.test(node.text)) {
      warn(
        node,
        path,
        `read ${node.text} as ${Number(value)}. For thousands, write ${node.text.replace('.', '')}`,
      );
    }
    return { ...node, value };
  }

  function visitList(node: ListNode, form: Form, { path, parent, variants }: Place): Node {
    const fixed = form.kind === 'list' ? form.items : [];
    const isShort = fixed.slice(node.items.length).some((item) => !accepts(item, undefined));
    if (isShort || (node.items.length > 0 && !childSchema(form, node.items.length - 1))) {
      return report(node, path, `found ${describeFound(node)}, expected ${describeExpected(variants)}`);
    }
    return {
      ...node,
      items: node.items.map((item, i) => visit(item, childSchema(form, i)!, [...path, i], parent)),
    };
  }

  function visitMap(node: MapNode, form: Form, place: Place): Node {
    const section = form.kind === 'object' ? { ...place, node, form } : undefined;
    const entries = new Map<string, Node>();
    for (const [key, value] of node.entries) {
      const path = [...place.path, key];
      const schema = childSchema(form, key);
      if (!schema) reportUnknown(key, section!);
      // Zod would drop it without a word.
      else if (key === '__proto__') report(value, path, 'this name cannot be used as a key');
      else if (isNull(value) && !accepts(schema, null) && accepts(schema, undefined))
        skip(value, schema, path);
      else entries.set(key, visit(value, schema, path, section ?? place.parent));
    }
    if (section) {
      const missing = requiredKeys(section.form).filter((key) => !node.entries.has(key));
      for (const key of missing) reportMissing(key, formsOf(section.form.keys.get(key)!), section);
    }
    return { ...node, entries };
  }

  /** An empty section is as good as none. An empty number, or a null that switches nothing off, is worth a word. */
  function skip(node: Node, schema: Schema, path: KeyPath): void {
    const isSection = formsOf(schema).some(({ kind }) => ['object', 'record', 'list'].includes(kind));
    const isBlank = node.kind === 'scalar' && node.text === '';
    const hasDefault = defaultOf(schema) !== undefined;
    if (isBlank ? !isSection : hasDefault) {
      warn(node, path, `has no value, so ${hasDefault ? 'the default is used' : 'it is ignored'}`);
    }
  }

  function visitTagged(node: MapNode, forms: FormOf<'object'>[], tag: string, place: Place): Node {
    const selected = forms.filter((form) => hasTag(node, form));
    const tagForms = forms.flatMap((form) => formsOf(form.keys.get(tag)!));
    const given = node.entries.get(tag);
    const misspelled = [...node.entries.keys()].find(
      (key) => !given && !forms.some((form) => form.keys.has(key)) && didYouMean(key.split(/[:=]/)[0], [tag]),
    );
    if (selected.length > 0 && misspelled === undefined) {
      const form = matchForm(node, z.union(selected.map(({ schema }) => schema)))!;
      const before = problems.length;
      const tagged = selected.find(({ schema }) => schema === form.schema)!;
      const result = visitMap(node, tagged, place);
      if (problems.length === before) validate(result, tagged.schema, tagged, place.path);
      return result;
    }

    const section = { ...place, node, form: forms[0] };
    if (given) {
      // `type: mine.ts` for `module: mine.ts`.
      const untagged = place.variants.filter((form) => form.kind === 'object' && form.tag === undefined);
      const other = given.kind === 'scalar' && untagged.map((form) => wrap(given, form)).find(Boolean);
      const mismatch = describeMismatch(given, tagForms, place.path);
      report(given, [...place.path, tag], other ? `${mismatch}. Write ${other}` : mismatch);
    } else if (misspelled !== undefined) reportUnknown(misspelled, section);
    else reportMissing(tag, tagForms, section);

    // The other keys can still be checked, if it is plain which variant was meant.
    const written = given ?? node.entries.get(misspelled ?? tag);
    const meant = written?.kind === 'scalar' ? didYouMean(written.text, forms.flatMap(tagValues)) : undefined;
    const form = forms.find((one) => meant !== undefined && tagValues(one).includes(meant));
    if (!form) return node;
    explained.add([...place.path, tag].join('.'));
    const entries = new Map([...node.entries].filter(([, value]) => value !== written));
    return visitMap({ ...node, entries }, form, place);
  }

  function reportUnknown(key: string, section: Section): void {
    const { message, meant } = explainUnknownKey(key, section);
    if (meant) explained.add(meant.join('.'));
    report(section.node.entries.get(key)!, [...section.path, key], message);
  }

  function reportMissing(key: string, forms: readonly Form[], { node, path, variants }: Section): void {
    if (explained.has([...path, key].join('.'))) return;
    const objects = variants.filter((other) => other.kind === 'object');
    const given = [...node.entries.keys()].filter((name) => objects.some(({ keys }) => keys.has(name)));
    const alternatives = objects
      .filter(({ keys }) => !keys.has(key) && given.every((name) => keys.has(name)))
      .flatMap((other) =>
        requiredKeys(other)
          .filter((name) => !node.entries.has(name))
          .slice(0, 1),
      );
    const hint =
      alternatives.length > 0
        ? `. Or give ${anyOf([...new Set(alternatives)].map((name) => `"${name}"`))} instead`
        : '';
    report(node, [...path, key], `missing, expected ${describeExpected(forms)}${hint}`);
  }

  return { node: visit(root, schema, []), problems, warnings };
}
