import { InputError } from './input-error.js';
import { byFrequency, FREQUENCY_NAME } from './table-axis.js';
import { quoted } from './table-cells.js';
import { columnsNamed, columnValues } from './table-columns.js';
import { readTable, type Table } from './table.js';

/** A magnitude response, at rising, positive and distinct frequencies. */
export interface Curve {
  frequencyHz: number[];
  levelDb: number[];
  warnings: string[];
}

const LEVEL_NAME = /db|spl|level|mag|gain|ampl/;
const OTHER_QUANTITY = /^(phase|deg|area|time|z(in|tr)|re$|real|im$|imag)|ohms?$|(?<!db.*)(linear|pa)$/;

/** Beyond any level, and beyond the floor that programs write for silence. */
const LARGEST_DB = 1000;

/** Reads a response as REW, AutoEq, AudioTools, `.frd` and microphone calibration files hold it. */
export function readCurve(bytes: Uint8Array, name: string): Curve {
  return curveOf(readTable(bytes, name, 'a response curve, in rows of frequency and level'));
}

export function curveOf(table: Table): Curve {
  const { name } = table;
  const frequencyColumn = columnsNamed(table, FREQUENCY_NAME)[0] ?? table.rows[0].cells.findIndex(Boolean);
  const [levelColumn, ...others] = levelColumns(table, frequencyColumn);
  const sorted = byFrequency(table, frequencyColumn);
  const { axis, rows } = sorted;
  const levels = columnValues(sorted, levelColumn, 'a level in dB');
  const bad = levels.findIndex((level) => Math.abs(level) > LARGEST_DB);
  if (bad >= 0) {
    throw new InputError(
      `${name}:${rows[bad].line}: found ${quoted(rows[bad].cells[levelColumn])} in column ${levelColumn + 1}, expected a level within ±${LARGEST_DB} dB.`,
    );
  }

  const warnings = [...sorted.warnings];
  if (others.length > 0) {
    warnings.push(
      `${name}: several columns could hold the level; column ${levelColumn + 1} was read. To choose another, name it raw.`,
    );
  }
  const topHz = axis[axis.length - 1];
  if (topHz < 100) {
    warnings.push(
      `${name}: the curve ends at ${topHz} Hz. If it is in kilohertz, name the column frequency_khz.`,
    );
  }
  const repeat = axis.findIndex((hz, index) => hz === axis[index - 1]);
  if (repeat > 0) {
    warnings.push(
      `${name}:${rows[repeat].line}: ${axis[repeat]} Hz is repeated. The levels of each repeated frequency were averaged.`,
    );
  }
  return { ...averageRepeats(axis, levels), warnings };
}

/** The columns that could hold the level, the likeliest first. */
function levelColumns(table: Table, frequencyColumn: number): number[] {
  const { name, header, width } = table;
  // AutoEq's other columns derive from this one.
  const raw = columnsNamed(table, /^raw$/);
  if (raw.length > 0) return raw;
  const excluded = [
    frequencyColumn,
    ...columnsNamed(table, FREQUENCY_NAME),
    ...columnsNamed(table, OTHER_QUANTITY),
  ];
  const free = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !excluded.includes(column),
  );
  const named = columnsNamed(table, LEVEL_NAME).filter((column) => free.includes(column));
  if (named.length > 0) return named;
  const following = free.filter((column) => column > frequencyColumn);
  // Without names, a third column is the phase.
  if (!header) return following.length > 2 ? following : [frequencyColumn + 1];
  if (following.includes(frequencyColumn + 1)) return following;
  throw new InputError(
    `${name}:${header.line}: found the columns ${quoted(header.text)}, expected a frequency and a level in dB, such as frequency,raw.`,
  );
}

function averageRepeats(hz: readonly number[], levels: readonly number[]): Omit<Curve, 'warnings'> {
  const [frequencyHz, levelDb]: number[][] = [[], []];
  for (let start = 0, end = 0; start < hz.length; start = end) {
    let sum = 0;
    while (hz[end] === hz[start]) sum += levels[end++];
    frequencyHz.push(hz[start]);
    levelDb.push(sum / (end - start));
  }
  return { frequencyHz, levelDb };
}
