// A line of text to cells, and a cell to a number.

export type Separator = '\t' | ';' | '|' | ', ' | ' ' | ',';

/** Those that leave a decimal comma whole come first, and win a tie. REW writes `20,5, 71,3`. */
export const SEPARATORS: readonly Separator[] = ['\t', ';', '|', ', ', ' ', ','];

/** A space stands for any run of white space. A separator within double quotes is part of its cell. */
export function splitCells(line: string, separator: Separator): string[] {
  const cells = [''];
  (separator === ' ' ? line.trim() : line).split('"').forEach((part, index) => {
    const [first, ...rest] = index % 2 === 1 ? [part] : part.split(separator === ' ' ? /\s+/ : separator);
    cells[cells.length - 1] += first;
    for (const cell of rest) cells.push(cell);
  });
  return cells.map((cell) => cell.trim());
}

/** A cell's value if the decimal mark is a point, and if it is a comma. NaN where it is then no number. */
export interface Readings {
  readonly point: number;
  readonly comma: number;
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+|\d+\.)(?:e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d+)?$/;

function withDecimalPoint(text: string): number {
  const value = PLAIN.test(text)
    ? Number(text)
    : GROUPED.test(text)
      ? Number(text.replace(/[,\s'’]/g, ''))
      : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function readingsOf(cell = ''): Readings {
  const text = cell.replace(/[−–]/g, '-').replace(/[＋-９]/g, (fullWidth) => fullWidth.normalize('NFKC'));
  const swapped = text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  return { point: withDecimalPoint(text), comma: withDecimalPoint(swapped) };
}

export function isNumber(cell = ''): boolean {
  if (PLAIN.test(cell)) return true;
  const { point, comma } = readingsOf(cell);
  return !Number.isNaN(point) || !Number.isNaN(comma);
}

/** The decimal marks that these cells prove: `0.5` proves the point, but `1.000` and `20` prove nothing. */
export function provenMarks(readings: readonly Readings[]): (keyof Readings)[] {
  const proves = (mark: keyof Readings, other: keyof Readings): boolean =>
    readings.some((reading) => !Number.isNaN(reading[mark]) && Number.isNaN(reading[other]));
  return [
    ...(proves('point', 'comma') ? ['point' as const] : []),
    ...(proves('comma', 'point') ? ['comma' as const] : []),
  ];
}

/** Text from a file, short enough for a message. */
export function quoted(text = ''): string {
  const plain = text.trim().replace(/\s+/g, ' ');
  return plain ? `"${plain.length > 60 ? `${plain.slice(0, 60)}…` : plain}"` : 'nothing';
}
