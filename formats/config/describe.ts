// The words for a value that does not fit: what was found, what was expected, and the likely fix.
import type { z } from 'zod';
import { accepts, formsOf, objectForms, requiredKeys, type Form, type FormOf, type Schema } from './forms.js';
import { matchForm, readScalar, tagValues } from './match.js';
import { numberHint } from './numbers.js';
import { anyOf, shorten } from './problems.js';
import { didYouMean } from './suggest.js';
import { isNull, type KeyPath, type Node, type ScalarNode } from './tree.js';

export function describeFound(node: Node): string {
  if (node.kind === 'map') return 'a map';
  if (node.kind === 'list')
    return node.items.length > 0 ? `a list of ${items(node.items.length)}` : 'an empty list';
  if (isNull(node)) return 'no value';
  return typeof node.value === 'string' ? `"${shorten(node.text)}"` : shorten(node.text);
}

export function describeExpected(forms: readonly Form[]): string {
  return anyOf([...new Set(forms.flatMap(describeForm))]) || 'nothing';
}

/** For a node that is none of `forms`. */
export function describeMismatch(node: Node, forms: readonly Form[], path: KeyPath): string {
  const message = `found ${describeFound(node)}, expected ${describeExpected(forms)}`;
  const hint = likelyFix(node, forms, path);
  return hint ? `${message}. ${hint}` : message;
}

/** Words for what zod found in `node`. Zod asks only where the schema has no message of its own. */
export function describeIssue(issue: z.core.$ZodRawIssue, node: Node, form?: Form): string | undefined {
  const found = `found ${describeFound(node)}`;
  const isSize = issue.code === 'too_small' || issue.code === 'too_big';
  if (form?.kind === 'number' && (isSize || issue.code === 'invalid_type')) {
    return `${found}, expected ${describeNumber(form)}`;
  }
  if (isSize) {
    const limit = Number(issue.code === 'too_small' ? issue.minimum : issue.maximum);
    const side = issue.exact ? 'exactly' : issue.code === 'too_small' ? 'at least' : 'at most';
    const size =
      issue.origin === 'string' ? items(limit, 'character') : issue.origin === 'array' ? items(limit) : limit;
    return `${found}, expected ${side} ${size}`;
  }
  if (issue.code === 'not_multiple_of') return `${found}, expected a multiple of ${issue.divisor}`;
  if (issue.code === 'invalid_format')
    return `${found}, expected text of the form ${issue.pattern ?? issue.format}`;
  if (issue.code === 'invalid_key') return issue.issues[0].message;
  if (issue.code === 'custom' || issue.code === 'invalid_union') return `${found}, which is not allowed here`;
  return undefined;
}

function describeForm(form: Form): string[] {
  switch (form.kind) {
    case 'any':
      return ['a value'];
    case 'text':
      return ['text'];
    case 'boolean':
      return ['true', 'false'];
    case 'choice':
      return form.values.map(String);
    case 'number':
      return [describeNumber(form)];
    case 'list':
      return [form.rest ? 'a list' : `a list of ${items(form.items.length)}`];
    case 'record':
      return ['a map of keys and values'];
    case 'object': {
      const required = form.tag === undefined ? requiredKeys(form) : [form.tag];
      const keys = required.length > 0 ? required : [...form.keys.keys()];
      return [
        `{ ${keys
          .slice(0, 4)
          .map((key) => `${key}: …`)
          .join(', ')} }`,
      ];
    }
  }
}

function describeNumber({ whole, min, max }: FormOf<'number'>): string {
  const noun = whole ? 'a whole number' : 'a number';
  if (min?.inclusive && max?.inclusive) return `${noun} from ${min.value} to ${max.value}`;
  const lower = min && `${min.inclusive ? 'of at least' : 'above'} ${min.value}`;
  const upper = max && `${max.inclusive ? 'up to' : 'below'} ${max.value}`;
  return `${noun} ${[lower, upper].filter(Boolean).join(' and ')}`.trim();
}

function likelyFix(node: Node, forms: readonly Form[], path: KeyPath): string | undefined {
  const has = (kind: Form['kind']): boolean => forms.some((form) => form.kind === kind);
  if (node.kind === 'list' && (has('object') || has('record'))) {
    const wrapped = forms.flatMap(keysForAnyList).map((key) => `{ ${key}: […] }`);
    return wrapped.length > 0 ? `Write ${anyOf(wrapped)}` : 'Remove the "- " or the square brackets';
  }
  if (node.kind === 'map' && has('list')) return 'Start each item with "- "';
  if (node.kind !== 'scalar') return has('text') ? 'If it is text, put it in quotes' : undefined;
  if (isNull(node)) return undefined;

  const choices = forms.flatMap((form) => (form.kind === 'choice' ? form.values : []));
  const wantsNumber = has('number') || choices.some((choice) => typeof choice === 'number');
  if (
    has('list') &&
    /^[\d\s.+-]+,[\d\s.,+-]+$/.test(node.text) &&
    (!wantsNumber || node.text.includes(', '))
  ) {
    return `A list goes in square brackets: [${shorten(node.text)}]`;
  }
  const number = wantsNumber ? numberHint(node.text, path) : undefined;
  if (number) return number;
  const words = choices.filter((choice) => typeof choice === 'string');
  // "off" is close to "offline", and means the opposite.
  if (/^(off|no|false)$/i.test(node.text) && words.includes('none')) return 'Did you mean "none"?';
  const meant = isFileName(node.text) ? undefined : didYouMean(node.text, words);
  if (meant) return `Did you mean "${meant}"?`;
  if (has('object') && /^[\w.]+:\S/.test(node.text) && !isFileName(node.text))
    return 'Put a space after the colon';
  const wrapped = forms.map((form) => wrap(node, form)).find(Boolean);
  return wrapped && `Write ${wrapped}`;
}

/** The keys that take a list of anything, such as `choice` and `grid`. */
function keysForAnyList(form: Form): string[] {
  const isAnyList = (inner: Form): boolean =>
    inner.kind === 'list' && !!inner.rest && formsOf(inner.rest).some(({ kind }) => kind === 'any');
  if (form.kind !== 'object') return [];
  return [...form.keys].filter(([, schema]) => formsOf(schema).some(isAnyList)).map(([key]) => key);
}

/** What a lone value was short for: `talk.wav` for `{ file: talk.wav }`, `hybrid` for `[{ type: hybrid }]`. */
export function wrap(node: ScalarNode, form: Form): string | undefined {
  if (form.kind === 'list' && form.rest && form.items.length === 0) {
    const item = matchForm(node, form.rest)
      ? shorten(node.text)
      : objectForms(form.rest)
          .map((inner) => wrap(node, inner))
          .find(Boolean);
    return item && `[${item}]`;
  }
  if (form.kind !== 'object') return undefined;
  if (tagValues(form).includes(node.text.toLowerCase())) return `{ ${form.tag}: ${node.text.toLowerCase()} }`;
  const takes = (key: string, schema: Schema): boolean =>
    formsOf(schema).some(
      (inner) =>
        (inner.kind !== 'text' || isFileName(node.text)) &&
        readScalar(node, inner) !== undefined &&
        accepts(form.schema, { [key]: readScalar(node, inner) }),
    );
  const keys = [...form.keys].filter(([key, schema]) => takes(key, schema));
  return keys.length === 1 ? `{ ${keys[0][0]}: ${shorten(node.text)} }` : undefined;
}

function isFileName(text: string): boolean {
  return /[/\\]|\.[a-z]\w{1,4}$/i.test(text);
}

function items(count: number, noun = 'item'): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
