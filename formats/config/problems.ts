import { InputError } from '../input-error.js';
import type { KeyPath, Origin } from './tree.js';

export interface Problem {
  readonly origin: Origin;
  readonly path: KeyPath;
  readonly message: string;
}

const MAX_LISTED = 10;
const MAX_SOURCE_LINE = 120;

/** `file:line: key.path`. The path is left out where a `--set` argument already spells it. */
export function formatPlace({ label }: Origin, path: KeyPath): string {
  const key = path.map((part) => shorten(String(part))).join('.');
  return key === '' || label.startsWith(`--set ${key}=`) ? label : `${label}: ${key}`;
}

/** One error for all problems, in file order, each above the line that it is about. */
export function problemsError(problems: readonly Problem[]): InputError {
  // An anchor's mistake is met under each alias, and needs mending once.
  const seen = new Map<Origin, Set<string>>();
  const distinct = problems.filter(({ origin, path, message }) => {
    const messages = seen.get(origin) ?? new Set();
    const id = `${origin.sourceLine === undefined ? path.join() : path.at(-1)} ${message}`;
    return !messages.has(id) && seen.set(origin, messages.add(id));
  });
  const listed = distinct.sort((a, b) => a.origin.order - b.origin.order).slice(0, MAX_LISTED);
  const lines = listed.flatMap(({ origin, path, message }, index) => {
    const line = `${formatPlace(origin, path)}: ${message}`;
    const source = origin.sourceLine?.trim();
    const isLastOnLine = listed[index + 1]?.origin.label !== origin.label;
    return source && source.length <= MAX_SOURCE_LINE && isLastOnLine
      ? [line, `    ${origin.order} | ${printable(source.replaceAll('\t', ' '))}`]
      : [line];
  });
  if (distinct.length > listed.length) lines.push(`and ${distinct.length - listed.length} more`);
  return new InputError(lines.join('\n'));
}

/** Makes users' text fit on one line of a message. */
export function shorten(text: string, length = 60): string {
  return printable(text.length > length ? `${text.slice(0, length - 1)}…` : text);
}

/** "a, b or c" */
export function anyOf(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

/** Shows invisible characters, which would otherwise hide the mistake or drive the terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.codePointAt(0)!.toString(16).padStart(4, '0')}`,
  );
}
