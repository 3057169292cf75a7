import { curveOf } from './curve.js';
import type { Description } from './describe.js';
import { areaFunctionOf } from './ear-area.js';
import { earImpedanceOf } from './ear-impedance.js';
import { columnsNamed } from './table-columns.js';
import type { Table } from './table.js';

function span(values: readonly number[], unit: string): string {
  const ends = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return `${ends.map((value) => Number(value.toFixed(2))).join(' to ')} ${unit}`;
}

function describeCurve(table: Table): Description {
  const { frequencyHz, levelDb, warnings } = curveOf(table);
  return {
    facts: { frequencyHz, levelDb },
    lines: [
      ['Points', `${frequencyHz.length}`],
      ['Frequency', span(frequencyHz, 'Hz')],
      ['Level', span(levelDb, 'dB')],
    ],
    warnings,
  };
}

function describeAreaFunction(table: Table): Description {
  const { positionMm, areaMm2, warnings } = areaFunctionOf(table);
  return {
    facts: { positionMm, areaMm2 },
    lines: [
      ['Points', `${positionMm.length}`],
      ['Position', `${span(positionMm, 'mm')}, inward from the reference plane`],
      ['Area', span(areaMm2, 'mm²')],
    ],
    warnings,
  };
}

function describeImpedance(table: Table): Description {
  const { frequencyHz, input, transfer, warnings } = earImpedanceOf(table);
  const [inputSizes, transferSizes] = [input, transfer].map((values) => values.map((z) => z.abs() / 1e6));
  return {
    facts: { frequencyHz, input, transfer },
    lines: [
      ['Points', `${frequencyHz.length}`],
      ['Frequency', span(frequencyHz, 'Hz')],
      ['Input', span(inputSizes, 'MPa·s/m³')],
      ['Transfer', span(transferSizes, 'MPa·s/m³')],
    ],
    warnings,
  };
}

/** The header tells the kinds of table apart. Only a curve can do without one. */
export function describeTable(table: Table): Description & { format: string } {
  const has = (pattern: RegExp): boolean => columnsNamed(table, pattern).length > 0;
  if (has(/^z(in|tr)/)) return { format: 'ear impedance', ...describeImpedance(table) };
  if (has(/^area|^position/)) return { format: 'area function', ...describeAreaFunction(table) };
  return { format: 'response curve', ...describeCurve(table) };
}
