export type Cell = string | number | boolean | null | undefined;

function field(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet would run such text as a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row, with its line end. Text stays text in a spreadsheet; a missing value is an empty field. */
export function csvRow(cells: readonly Cell[]): string {
  return `${cells.map(field).join(',')}\n`;
}
