import { Complex } from '../dsp/complex.js';
import { InputError } from './input-error.js';
import { byFrequency, FREQUENCY_NAME, type SortedTable } from './table-axis.js';
import { columnValues, requireColumn } from './table-columns.js';
import { readTable, type Table } from './table.js';

/** Pressure per volume velocity into the canal, in Pa·s/m³, at rising frequencies. */
export interface EarImpedance {
  frequencyHz: number[];
  /** With the pressure at the ear tip's plane. */
  input: Complex[];
  /** With the pressure at the eardrum. */
  transfer: Complex[];
  warnings: string[];
}

const LAYOUT = 'freq_hz,zin_re,zin_im,ztr_re,ztr_im';

/** Ears lie near 1e7 to 1e8 Pa·s/m³. Other units, and impedances per area, are 1e4 times smaller or more. */
const [LEAST_TYPICAL, MOST_TYPICAL] = [1e5, 1e11];

/** Reads an ear's input and transfer impedances. Columns are found by name, and others are ignored. */
export function readEarImpedance(bytes: Uint8Array, name: string): EarImpedance {
  return earImpedanceOf(readTable(bytes, name, 'an ear impedance'));
}

export function earImpedanceOf(table: Table): EarImpedance {
  const sorted = byFrequency(table, requireColumn(table, FREQUENCY_NAME, 'freq_hz', LAYOUT));
  const { name, rows, axis: frequencyHz } = sorted;
  const [input, transfer] = [impedances(sorted, 'zin'), impedances(sorted, 'ztr')];

  const repeat = frequencyHz.findIndex((hz, row) => hz === frequencyHz[row - 1]);
  if (repeat > 0) {
    throw new InputError(
      `${name}:${rows[repeat].line}: found ${frequencyHz[repeat]} Hz, expected each frequency once. Line ${rows[repeat - 1].line} has it too.`,
    );
  }
  const last = rows.length - 1;
  if (frequencyHz[last] < 100) {
    throw new InputError(
      `${name}:${rows[last].line}: found ${frequencyHz[last]} Hz as the highest frequency, expected 100 Hz or more. If it is in kilohertz, name the column freq_khz.`,
    );
  }

  const warnings = [...sorted.warnings];
  const active = input.findIndex((z) => z.re < -0.01 * z.abs());
  if (active >= 0) {
    warnings.push(
      `${name}:${rows[active].line}: zin_re is ${input[active].re}, but a passive ear's is never negative. Check its sign.`,
    );
  }
  if (frequencyHz[0] <= 500 && input[0].im > 0) {
    warnings.push(
      `${name}:${rows[0].line}: zin_im is positive at ${frequencyHz[0]} Hz, where a sealed ear's is negative. If the file is for exp(−jωt), negate zin_im and ztr_im.`,
    );
  }
  return { frequencyHz, input, transfer, warnings };
}

function impedances(table: SortedTable, prefix: 'zin' | 'ztr'): Complex[] {
  const { name, rows } = table;
  const [re, im] = [
    ['re', 'al'],
    ['im', 'ag'],
  ].map(([part, ending]) => {
    const pattern = new RegExp(`^${prefix}${part}(${ending})?(pasm3)?$`);
    return columnValues(
      table,
      requireColumn(table, pattern, `${prefix}_${part}`, LAYOUT),
      `${prefix}_${part}`,
    );
  });
  const sizes = re.map((value, row) => Math.hypot(value, im[row]));
  const typical = sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
  // Single rows may lie far out, at a resonance or toward 0 Hz.
  const bad =
    typical < LEAST_TYPICAL || typical > MOST_TYPICAL
      ? sizes.indexOf(typical)
      : sizes.findIndex((size) => size < 1 || size > 1e15);
  if (bad >= 0) {
    throw new InputError(
      `${name}:${rows[bad].line}: found ${prefix} of magnitude ${Number(sizes[bad].toPrecision(3))}, expected about 1e7 to 1e8 Pa·s/m³. Multiply CGS acoustic ohms by 1e5, and MPa·s/m³ by 1e6.`,
    );
  }
  return re.map((value, row) => new Complex(value, im[row]));
}
