import { InputError } from './input-error.js';
import { provenMarks, quoted, type Readings, readingsOf } from './table-cells.js';
import { plainName } from './table-header.js';
import type { Table } from './table.js';

/** The columns whose plain name matches. */
export function columnsNamed({ header }: Table, pattern: RegExp): number[] {
  return header?.cells.flatMap((cell, column) => (pattern.test(plainName(cell)) ? [column] : [])) ?? [];
}

/** The one column whose plain name matches. `wanted` is its usual name, and `layout` a whole header. */
export function requireColumn(table: Table, pattern: RegExp, wanted: string, layout: string): number {
  const columns = columnsNamed(table, pattern);
  if (columns.length === 1) return columns[0];
  const { name, header, rows } = table;
  const found = header
    ? `${columns.length || 'no'} columns for ${wanted} in ${quoted(header.text)}`
    : 'no header';
  throw new InputError(`${name}:${(header ?? rows[0]).line}: found ${found}; expected the header ${layout}.`);
}

/**
 * A column's value in each row; `what` names one, for messages. Whether `1,250` has a decimal comma
 * is decided by the rest of its column, then by the rest of the table, and is otherwise an error.
 */
export function columnValues({ name, rows }: Table, column: number, what: string): number[] {
  const readings = rows.map(({ cells }) => readingsOf(cells[column]));
  const findMark = (): keyof Readings | undefined => {
    let marks = provenMarks(readings);
    if (marks.length === 0)
      marks = provenMarks(rows.flatMap(({ cells }) => cells.map((cell) => readingsOf(cell))));
    if (marks.length > 0) return marks.length === 1 ? marks[0] : undefined;
    // Three decimals throughout, as REW writes them.
    if (rows.every(({ cells }) => cells[column]?.includes('.'))) return 'point';
    return rows.every(({ cells }) => cells.every((cell) => cell.includes(','))) ? 'comma' : undefined;
  };
  let mark: keyof Readings | undefined;
  return readings.map((reading, index) => {
    const { line, cells } = rows[index];
    const { point, comma } = reading;
    if (Number.isNaN(point) && Number.isNaN(comma)) {
      throw new InputError(
        `${name}:${line}: found ${quoted(cells[column])} in column ${column + 1}, expected ${what} as a plain number.`,
      );
    }
    if (Number.isNaN(point)) return comma;
    if (Number.isNaN(comma) || point === comma) return point;
    mark ??= findMark();
    if (mark) return reading[mark];
    throw new InputError(
      `${name}:${line}: ${quoted(cells[column])} is ambiguous: it could be ${point} or ${comma}. Use one decimal mark throughout, and no thousands separator.`,
    );
  });
}
