import { InputError } from './input-error.js';
import { quoted } from './table-cells.js';
import { columnValues } from './table-columns.js';
import { plainName } from './table-header.js';
import type { Table } from './table.js';

/** A table in the rising order of one column, whose values are `axis`. */
export interface SortedTable extends Table {
  readonly axis: number[];
}

/** Matches the plain name of a frequency column. */
export const FREQUENCY_NAME = /^fre[qck]|^f$|^f?k?hz$/;

/** Sorts the rows by `values`, with a warning. `what` is their name in the plural. */
export function sortedBy(table: Table, values: readonly number[], what: string): SortedTable {
  const { name, rows } = table;
  const warnings = [...table.warnings];
  const direction = Math.sign(values[values.length - 1] - values[0]) || 1;
  const stray = values.findIndex((value, index) => index > 0 && direction * (value - values[index - 1]) < 0);
  if (stray > 0)
    warnings.push(`${name}:${rows[stray].line}: the ${what} are out of order here, so the rows were sorted.`);
  const order = values.map((_, index) => index).sort((a, b) => values[a] - values[b]);
  return {
    ...table,
    warnings,
    rows: order.map((index) => rows[index]),
    axis: order.map((index) => values[index]),
  };
}

/** Sorts the rows by frequency in hertz. A row at 0 Hz, with which an FFT starts, has no place on a log axis. */
export function byFrequency(table: Table, column: number): SortedTable {
  const { name, header, rows } = table;
  const inKilohertz = plainName(header?.cells[column]).includes('khz');
  const hz = columnValues(table, column, 'a frequency').map((value) =>
    inKilohertz ? scaled(value, 1000) : value,
  );
  const bad = hz.findIndex((value) => value < 0 || value > 1e6);
  if (bad >= 0) {
    throw new InputError(
      `${name}:${rows[bad].line}: found ${quoted(rows[bad].cells[column])} in column ${column + 1}, expected a frequency from 0 to 1 MHz.`,
    );
  }
  const sorted = sortedBy(table, hz, 'frequencies');
  const start = sorted.axis.findIndex((value) => value > 0);
  if (start < 0 || sorted.axis[start] === sorted.axis.at(-1)) {
    throw new InputError(
      `${name}:${rows[0].line}: found fewer than two frequencies above 0 Hz, expected a row for each of several.`,
    );
  }
  if (start === 0) return sorted;
  const warnings = [...sorted.warnings, `${name}:${sorted.rows[0].line}: the row at 0 Hz was left out.`];
  return { ...sorted, warnings, rows: sorted.rows.slice(start), axis: sorted.axis.slice(start) };
}

/** Converts a unit without leaving rounding dust, as in 0.0221 × 1000 = 22.100000000000001. */
export function scaled(value: number, factor: number): number {
  return Number((value * factor).toPrecision(15));
}
