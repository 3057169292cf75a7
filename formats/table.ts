import { wrongFormat } from './identify.js';
import { InputError } from './input-error.js';
import { isNumber, quoted, type Separator, SEPARATORS, splitCells } from './table-cells.js';
import { findHeader, isComment } from './table-header.js';
import { decodeText } from './text.js';

export interface Row {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

/** The rows of numbers in a text file, without the text around them. `table-columns.ts` reads their values. */
export interface Table {
  readonly name: string;
  readonly header?: Row;
  readonly rows: readonly Row[];
  /** Columns up to the last that holds numbers. */
  readonly width: number;
  readonly warnings: readonly string[];
}

/**
 * Finds the table in a text file, with any common separator. Text above and below it is passed over, and so are
 * blank lines and comments. Any other line within it is a row. `expected` names the kind of file, for messages.
 */
export function readTable(bytes: Uint8Array, name: string, expected: string): Table {
  const { text, warnings } = decodeTable(bytes, name, expected);
  const texts = text.split('\n').map((line) => (isComment(line) ? line : line.replace(/\s(#|\/\/)\s.*/, '')));
  const separator = findSeparator(texts);
  const all = texts
    .map((line, index) => ({ line: index + 1, text: line, cells: splitCells(line, separator) }))
    .filter((row) => /[^\s,;|"]/.test(row.text));
  const lines = all.filter((row) => !isComment(row.text));

  const numeric = lines.filter(({ cells }) => holdsNumbers(cells, separator));
  if (numeric.length === 0) throw noRows(bytes, name, expected, lines);
  const key = commonest(numeric.map(({ cells }) => cells.findIndex(isNumber)));
  const isRow = ({ cells }: Row): boolean => isNumber(cells[key]) && holdsNumbers(cells, separator);
  let [first, last] = [lines.findIndex(isRow), lines.findLastIndex(isRow)];
  // A damaged first or last row must not pass for text. Some programs write the number of rows above them.
  const isCount = ({ text }: Row): boolean => text.trim() === String(last - first + 1);
  while (isNumber(lines[last + 1]?.cells[key])) last++;
  while (isNumber(lines[first - 1]?.cells[key]) && !isCount(lines[first - 1])) first--;

  const width = commonest(numeric.map(({ cells }) => cells.findLastIndex(isNumber) + 1));
  const above = all.filter(({ line }) => line < lines[first].line);
  const header = findHeader(above, lines.slice(first, last + 1), width, separator);
  const isDamaged = (row: Row): boolean => row.cells.some(isNumber) && !isCount(row);
  while (header && lines[first - 1]?.line > header.line && isDamaged(lines[first - 1])) first--;
  const rows = lines.slice(first, last + 1);
  for (const edge of [lines[first - 1], lines[last + 1]]) {
    if (
      edge &&
      edge.line !== header?.line &&
      isNumber(edge.cells[width - 1]) &&
      !edge.cells.slice(width).some(Boolean)
    ) {
      warnings.push(`${name}:${edge.line}: ${quoted(edge.text)} was taken for text, not for a row.`);
    }
  }
  const table = { name, header, rows, width, warnings };
  checkShape(table, separator, key);
  return table;
}

function decodeTable(bytes: Uint8Array, name: string, expected: string): ReturnType<typeof decodeText> {
  try {
    return decodeText(bytes, name);
  } catch (error) {
    if (/\.(xlsx?|ods|numbers|mdat)$/i.test(name)) {
      throw new InputError(
        `${name}: found a program's own format; expected ${expected}. Export it as CSV or text.`,
      );
    }
    // Damaged text keeps its own message.
    throw error instanceof Error && /binary/.test(error.message) ? wrongFormat(bytes, name, expected) : error;
  }
}

function noRows(bytes: Uint8Array, name: string, expected: string, lines: readonly Row[]): InputError {
  // Some formats, and a web page saved by mistake, also decode as text.
  const other = wrongFormat(bytes, name, expected);
  if (!/found (text|unknown data)/.test(other.message)) return other;
  const nearMiss = lines.find(({ text }) => /^\W*\d/.test(text));
  const found = nearMiss
    ? `:${nearMiss.line}: found ${quoted(nearMiss.text)}`
    : ': found text without rows of numbers';
  return new InputError(`${name}${found}; expected ${expected}. A row needs two or more plain numbers.`);
}

function holdsNumbers(cells: readonly string[], separator: Separator): boolean {
  if (isNumber(cells[0]) && isNumber(cells[1])) return true;
  // Prose also splits at spaces.
  return cells.filter(isNumber).length >= Math.max(2, separator === ' ' ? cells.length / 2 : 0);
}

/** The separator that turns the most lines into rows of numbers. */
function findSeparator(texts: readonly string[]): Separator {
  const lines = texts.filter((line) => /\d/.test(line) && !isComment(line));
  const sample = lines.filter((_, index) => index % Math.ceil(lines.length / 500) === 0);
  const scores = SEPARATORS.map(
    (separator) => sample.filter((line) => holdsNumbers(splitCells(line, separator), separator)).length,
  );
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/** A separator too many or too few would move values into the wrong column. */
function checkShape({ name, header, rows, width }: Table, separator: Separator, key: number): void {
  const named = header?.cells.length ?? 2;
  if (separator === ',' && width > named && !rows.some(({ text }) => /[."]/.test(text))) {
    throw new InputError(
      `${name}:${rows[0].line}: the commas in ${quoted(rows[0].text)} are ambiguous: some may be decimal commas. Separate the columns with semicolons, or name each in a header.`,
    );
  }
  const most = Math.max(named, commonest(rows.map(({ cells }) => cells.length)));
  // These are never part of a number, so a short row only lacks its last cells.
  const fewest = '\t;|'.includes(separator) ? key + 2 : width;
  for (const { line, text, cells } of rows) {
    const extra = cells.slice(most).some(isNumber);
    if (extra || cells.length < fewest || !cells.some(isNumber)) {
      const hint = extra && separator === ',' ? ' Is one of the commas part of a number?' : '';
      throw new InputError(
        `${name}:${line}: found ${quoted(text)}, expected ${width - key} numbers as in the other rows.${hint}`,
      );
    }
  }
}
