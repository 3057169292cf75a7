/** Columns of text: the first `textColumns` flush left, and the rest, which are numbers, flush right. */
export function table(rows: readonly (readonly string[])[], textColumns = Infinity): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    row
      .map((cell, column) =>
        column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
