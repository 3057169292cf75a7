import { isAlias, isMap, isScalar, isSeq, visit } from 'yaml';
import type { Alias, Document, ParsedNode, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { problemsError, shorten, type Problem } from './problems.js';
import { BACKSLASH_HINT, parseSyntax } from './syntax.js';
import { sizeGuard, type KeyPath, type Node, type Origin, type ScalarNode } from './tree.js';

/**
 * Reads YAML into a tree, with aliases and merge keys expanded. Syntax errors throw; mistakes after which
 * reading can go on join `problems`. Line 0 of `originAt` stands for the whole text.
 */
export function parseYaml(written: string, originAt: (line: number) => Origin, problems: Problem[]): Node {
  const syntax = parseSyntax(written, originAt);
  const { document, text } = syntax;
  const targets = aliasTargets(document);
  const guard = sizeGuard();
  // Each use of an anchor shares its origins, so that a mistake in it is reported once.
  const origins = new Map<ParsedNode, Origin>();
  const originOf = (node: ParsedNode): Origin =>
    origins.get(node) ?? origins.set(node, originAt(syntax.lineAt(node.range[0]))).get(node)!;
  const between = (a: ParsedNode, b: ParsedNode): string => text.slice(a.range[1], b.range[0]);

  function convert(node: ParsedNode | null, origin: Origin, path: KeyPath, depth: number): Node {
    guard(depth, origin, isScalar(node) ? node.source.length : 0);
    if (isAlias(node)) {
      const target = targets.get(node);
      if (target) return convert(target, origin, path, depth + 1);
      const name = shorten(node.source);
      const message = `*${name} refers to an anchor &${name}, but none comes before it. If it is text, put it in quotes`;
      throw problemsError([{ origin, path, message }]);
    }
    if (isMap(node)) return { kind: 'map', origin, entries: convertMap(node, path, depth + 1) };
    if (isSeq(node)) return { kind: 'list', origin, items: convertList(node, path, depth + 1) };
    if (!node) return { kind: 'scalar', origin, value: null, text: '' };
    if (node.type === 'QUOTE_DOUBLE' && isMangledPath(text.slice(node.range[0], node.range[1]))) {
      problems.push({ origin, path, message: BACKSLASH_HINT });
    }
    return { kind: 'scalar', origin, value: node.value, text: node.source, bare: node.type === 'PLAIN' };
  }

  function convertMap(map: YAMLMap.Parsed, path: KeyPath, depth: number): Map<string, Node> {
    const own = new Map<string, Node>();
    const merged = new Map<string, Node>();
    let last: { name: string; value: ParsedNode | null } | undefined;
    for (const { key, value } of map.items) {
      const origin = originOf(key ?? map);
      if (!isScalar(key)) {
        problems.push({ origin, path, message: 'expected a name before the colon. Check the brackets' });
        continue;
      }
      const name = key.source;
      guard(depth, origin, name.length);
      // YAML reads { rt60S: 0,08 } as rt60S: 0 and a key 08. Joined again, it fails as any decimal comma does.
      if (map.flow && !value && last && endsInDigit(last.value) && startsWithDigit(key)) {
        own.set(last.name, joined(own.get(last.name) as ScalarNode, name));
        continue;
      }
      last = undefined;
      if (name === '<<' && key.type === 'PLAIN') {
        const source = convert(value, origin, path, depth);
        for (const item of source.kind === 'list' ? source.items : [source]) {
          if (item.kind !== 'map')
            problems.push({ origin, path, message: '"<<" merges maps, as in "<<: *name"' });
          else for (const entry of item.entries) if (!merged.has(entry[0])) merged.set(...entry);
        }
      } else if (own.has(name)) {
        const message = `given twice, first at ${own.get(name)!.origin.label}. Keep one`;
        const hint = typeof path.at(-1) === 'number' && !map.flow ? ', or start a new item with "- "' : '';
        problems.push({ origin, path: [...path, name], message: message + hint });
      } else {
        own.set(name, convert(value, origin, [...path, name], depth));
        last = { name, value };
      }
    }
    return new Map([...merged, ...own]);
  }

  function convertList({ items, flow }: YAMLSeq.Parsed, path: KeyPath, depth: number): Node[] {
    // [1,4] is two numbers, but [0,5, 1,5] and [0,08] hold decimal commas.
    const spaced = flow && items.some((item, i) => i > 0 && /^, +$/.test(between(items[i - 1], item)));
    const nodes: Node[] = [];
    items.forEach((item, i) => {
      const before = items[i - 1];
      const isTight = endsInDigit(before) && startsWithDigit(item) && between(before, item) === ',';
      if (
        isTight &&
        !`${before.source}${item.source}`.includes('.') &&
        (spaced || /^0\d/.test(item.source))
      ) {
        nodes.push(joined(nodes.pop() as ScalarNode, item.source));
      } else {
        nodes.push(convert(item, originOf(item), [...path, nodes.length], depth));
      }
    });
    return nodes;
  }

  return convert(document?.contents ?? null, originAt(0), [], 0);
}

/** In one pass: the library's own look-up walks the document again for each alias. */
function aliasTargets(document?: Document.Parsed): Map<Alias, ParsedNode | undefined> {
  const anchors = new Map<string, ParsedNode>();
  const targets = new Map<Alias, ParsedNode | undefined>();
  visit(document ?? null, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node as ParsedNode);
    },
  });
  return targets;
}

/** "C:\temp\new.wav" is valid YAML, for a name with a tab and a line break in it. */
function isMangledPath(quoted: string): boolean {
  const hasEscape = /\\[0abefnrtvLNP_]/.test(quoted.replaceAll('\\\\', ''));
  return hasEscape && /^"(?:[a-z]:|\.\.?)\\|\.[a-z]\w{1,3}"$/i.test(quoted);
}

function endsInDigit(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === 'PLAIN' && /\d$/.test(node.source ?? '');
}

function startsWithDigit(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === 'PLAIN' && /^\d/.test(node.source ?? '');
}

function joined(node: ScalarNode, decimals: string): ScalarNode {
  const text = `${node.text},${decimals}`;
  return { ...node, value: text, text };
}
