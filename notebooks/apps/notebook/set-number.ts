import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, type Node, type YAMLMap } from 'yaml';
import type { KeyPath } from '../../../formats/config/tree.js';

const splice = (text: string, from: number, to: number, insert: string): string =>
  text.slice(0, from) + insert + text.slice(to);

const entry = ([key, ...rest]: KeyPath, value: number): string =>
  `${key}: ${rest.length > 0 ? `{ ${entry(rest, value)} }` : value}`;

function addTo(text: string, map: YAMLMap, added: string): string {
  const [start, end] = map.range!;
  if (map.flow) {
    const head = text.slice(0, end - 1).trimEnd();
    // After a comment, the new entry would be part of it.
    if (/#[^\n]*$/.test(head.slice(start))) return splice(text, start + 1, start + 1, ` ${added},`);
    return splice(text, head.length, end - 1, `${/[{,]$/.test(head) ? '' : ','} ${added} `);
  }
  const indent = ' '.repeat(start - (text.lastIndexOf('\n', start) + 1));
  const lastCharacter = text.slice(0, end).trimEnd().length;
  const lineEnd = `${text}\n`.indexOf('\n', lastCharacter);
  return splice(text, lineEnd, lineEnd, `\n${indent}${added}`);
}

function childOf(node: Node, key: string | number): unknown {
  // A list of one may be written as its item.
  if (typeof key === 'number') return isSeq(node) ? node.items[key] : node;
  return isMap(node) ? node.get(key, true) : undefined;
}

/**
 * YAML text with a number at `path`, and every other character as it was. Undefined if the text is not YAML, or
 * the path leads through an alias, whose other uses would change too.
 */
export function setNumber(text: string, path: KeyPath, value: number): string | undefined {
  const { contents, errors } = parseDocument(text);
  if (errors.length > 0 || !contents) return undefined;
  let node: Node = contents;
  let depth = 0;
  for (; depth < path.length; depth++) {
    const child = childOf(node, path[depth]);
    if (!isNode(child)) break;
    node = child;
  }
  const rest = path.slice(depth);
  if (rest.length > 0 && isMap(node)) return addTo(text, node, entry(rest, value));
  if (!isScalar(node) && !(isAlias(node) && rest.length === 0)) return undefined;

  const [start, end] = node.range!;
  // A bare word in place of a section is its type.
  const type = isScalar(node) && typeof node.value === 'string' ? `type: ${text.slice(start, end)}, ` : '';
  const written = rest.length > 0 ? `{ ${type}${entry(rest, value)} }` : String(value);
  const [before, after] = [text[start - 1] === ':' ? ' ' : '', text[end] === '#' ? ' ' : ''];
  return splice(text, start, end, before + written + after);
}
