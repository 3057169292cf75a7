import { InputError } from '../input-error.js';

/** Keys and list indices from the top of a document down to one value. */
export type KeyPath = readonly (string | number)[];

/** Where a value was written. */
export interface Origin {
  /** `file:line`, a `--set` argument, or only the document's name. */
  readonly label: string;
  /** Sorts problems: the line number, with overrides after the last line. */
  readonly order: number;
  readonly sourceLine?: string;
}

export interface ScalarNode {
  readonly kind: 'scalar';
  readonly origin: Origin;
  readonly value: unknown;
  /** As typed: `1.10` where the value is 1.1. */
  readonly text: string;
  /** Written in YAML without quotes. */
  readonly bare?: boolean;
}

export interface ListNode {
  readonly kind: 'list';
  readonly origin: Origin;
  readonly items: readonly Node[];
}

export interface MapNode {
  readonly kind: 'map';
  readonly origin: Origin;
  /** A Map, so that a key such as `__proto__` is only a key. */
  readonly entries: ReadonlyMap<string, Node>;
}

/** A document whose values remember their origin through overrides and normalization. Never mutated. */
export type Node = ScalarNode | ListNode | MapNode;

export const MAX_DEPTH = 32;
const MAX_VALUES = 100_000;

/** Returns a function to call for each key or value read. It stops cycles, and aliases that multiply. */
export function sizeGuard(): (depth: number, origin: Origin, characters?: number) => void {
  let count = 0;
  return (depth, { label }, characters = 0) => {
    if (depth > MAX_DEPTH) {
      throw new InputError(`${label}: nested more than ${MAX_DEPTH} levels deep, or a value contains itself`);
    }
    // A long text counts as many values, or aliases of it would get around the limit.
    count += 1 + Math.floor(characters / 100);
    if (count > MAX_VALUES) {
      throw new InputError(
        `${label}: more than ${MAX_VALUES} keys and values, counting each use of an alias`,
      );
    }
  };
}

export function fromPlain(data: unknown, origin: Origin): Node {
  const guard = sizeGuard();
  const convert = (value: unknown, depth: number): Node => {
    guard(depth, origin);
    if (Array.isArray(value)) {
      return { kind: 'list', origin, items: Array.from(value, (item) => convert(item, depth + 1)) };
    }
    if (isPlainObject(value)) {
      const entries = Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => [key, convert(item, depth + 1)] as const);
      return { kind: 'map', origin, entries: new Map(entries) };
    }
    return { kind: 'scalar', origin, value: value ?? null, text: textOf(value) };
  };
  return convert(data, 0);
}

export function toPlain(node: Node): unknown {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return node.items.map(toPlain);
  return Object.fromEntries([...node.entries].map(([key, item]) => [key, toPlain(item)]));
}

export function childOf(node: Node, key: string | number): Node | undefined {
  if (node.kind === 'scalar') return undefined;
  return node.kind === 'list' ? node.items[Number(key)] : node.entries.get(String(key));
}

/** The node at `path`, or its nearest parent that exists. */
export function nearest(node: Node, path: KeyPath): Node {
  const child = path.length > 0 ? childOf(node, path[0]) : undefined;
  return child ? nearest(child, path.slice(1)) : node;
}

export function isNull(node: Node): boolean {
  return node.kind === 'scalar' && node.value === null;
}

function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return value === null || value === undefined ? 'null' : Object.prototype.toString.call(value);
}
