import { isNumber, type Separator, SEPARATORS, splitCells } from './table-cells.js';
import type { Row } from './table.js';

/** `#N/A`, `#REF!` and `####` in the first cell are a spreadsheet's failed values, not comments. */
const COMMENT = /^\s*"?(?!#(?:N\/A|[A-Z/0]+[!?]|#+\s*[,;\t]))(?:[*#%]+|\/\/)/;

/** Words that tell a header from a title. */
const COLUMN_WORD = /fre[qck]|hz|area|zin/i;
const UNIT = /^(k?hz|db\w*|deg\w*|°|[mc]?m\^?[2²]?|pa\W?s.*|-|)$/i;

export const isComment = (line: string): boolean => COMMENT.test(line);

/** A column's name as it is compared: `Area (mm²)` and `area_mm2` are both `areamm2`. */
export function plainName(name = ''): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
}

/** The line `above` the rows that names their columns. It may be a comment, and may have a line of units below it. */
export function findHeader(
  above: readonly Row[],
  rows: readonly Row[],
  width: number,
  separator: Separator,
): Row | undefined {
  // R writes row numbers, and no name for them.
  const numbered = width > 2 && rows.every(({ cells }, index) => cells[0] === String(index + 1));
  const candidates = above.slice(-50).flatMap((row) => {
    const text = row.text.replace(COMMENT, '');
    const exact = separator === ' ' || isComment(row.text);
    const cells = [separator, ...SEPARATORS]
      .map((each) => namesIn(text, each))
      .map((names) => (numbered && names.length === width - 1 ? ['', ...names] : names))
      .find((names, attempt) =>
        exact || attempt > 0
          ? names.length === width || names.length === rows[0].cells.length
          : names.length > 1,
      );
    return cells && !cells.some(isNumber) ? [{ ...row, cells }] : [];
  });

  const [names, units] = [candidates.at(-2), candidates.at(-1)];
  if (
    names &&
    units?.line === names.line + 1 &&
    units.cells.every((cell) => UNIT.test(cell.replace(/[()[\]]/g, '')))
  ) {
    return {
      ...names,
      cells: names.cells.map((cell, column) => withUnit(cell, units.cells[column])),
    };
  }
  const nearest = candidates.findLast(({ text }) => !isComment(text));
  return candidates.findLast(({ text }) => COLUMN_WORD.test(text)) ?? nearest;
}

/** `x_m` over `m` must not become `x_mm`. */
function withUnit(name: string, unit = ''): string {
  const lastWord = name.split(/[_\s([]/).at(-1);
  return plainName(lastWord) === plainName(unit) ? name : `${name} ${unit}`.trim();
}

/** Between spaces, a unit stays with the name before it. */
function namesIn(text: string, separator: Separator): string[] {
  if (separator !== ' ') return splitCells(text, separator);
  const joined = text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/ (?=[([])/g, '');
  return splitCells(joined, ' ');
}
