import { InputError } from './input-error.js';
import { isNumber, provenMarks, quoted, readingsOf } from './table-cells.js';
import { isComment } from './table-header.js';
import { decodeText, headOfText } from './text.js';

/** The lines that are neither blank nor comments, less a heading. */
function sampleLines(text: string): { lines: { cell: string; line: number }[]; heading?: string } {
  const lines = text
    .split('\n')
    .map((cell, index) => ({ cell: cell.trim(), line: index + 1 }))
    .filter(({ cell }) => cell !== '' && (isNumber(cell) || !isComment(cell)));
  const headed = lines.length > 1 && /^"?(?!nan|inf)\p{L}/iu.test(lines[0].cell);
  return headed ? { lines: lines.slice(1), heading: lines[0].cell } : { lines };
}

/** Whether the bytes are text with one number on most lines, so that a damaged line can still be named. */
export function isTextResponse(bytes: Uint8Array): boolean {
  let text: string;
  try {
    ({ text } = decodeText(headOfText(bytes), ''));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  const { lines, heading } = sampleLines(text);
  const cells = lines.map(({ cell }) => cell);
  // Under a heading of two names, "0,10" is two columns and not a decimal comma.
  if (heading?.includes(',') && cells.every((cell) => cell.includes(','))) return false;
  const numbers = cells.filter((cell) => isNumber(cell) && !/\s/.test(cell));
  // "20,3" may be a row of a curve. If so, its first column starts above 1 and rises.
  const firsts = cells.map((cell) => Number(/^(\d+),\d+$/.exec(cell)?.[1]));
  const curve = cells.length > 1 && firsts.every((hz, row) => hz > (firsts[row - 1] ?? 1));
  return !curve && 2 * numbers.length > cells.length;
}

/** An impulse response with one sample a line, as SPEQ reads it. The file does not state its rate. */
export function readTextResponse(
  bytes: Uint8Array,
  name: string,
): { samples: Float32Array; warnings: string[] } {
  const { text, warnings } = decodeText(bytes, name);
  const { lines, heading } = sampleLines(text);
  if (lines.length === 0) throw new InputError(`${name}: found no samples, expected one number a line.`);
  if (heading) warnings.push(`${name}: skipped the heading ${quoted(heading)}.`);
  const readings = lines.map(({ cell }) => readingsOf(cell));
  const [mark = 'point'] = provenMarks(readings);
  const samples = Float32Array.from(readings, (reading) => reading[mark]);
  const bad = samples.findIndex((sample) => !Number.isFinite(sample));
  if (bad >= 0) {
    const { line, cell } = lines[bad];
    throw new InputError(
      `${name}:${line}: found ${quoted(cell)}, expected one finite number with a decimal ${mark}.`,
    );
  }
  return { samples, warnings };
}
