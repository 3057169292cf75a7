import { InputError } from './input-error.js';
import { scaled, sortedBy } from './table-axis.js';
import { columnValues, requireColumn } from './table-columns.js';
import { plainName } from './table-header.js';
import { readTable, type Table } from './table.js';

/** Positions rise inward from the reference plane at 0, and the last is the canal's tip. */
export interface AreaFunction {
  positionMm: number[];
  areaMm2: number[];
  warnings: string[];
}

const LAYOUT = 'x_m,area_m2 (inward from a reference plane) or position_mm,area_mm2 (outward from the tip)';
const POSITION_NAME = /^(?:x|position)(m|cm|mm)$/;
const AREA_NAME = /^area(m|cm|mm)2$/;
const MM_PER: Readonly<Record<string, number>> = { m: 1000, cm: 10, mm: 1 };

/** Wide enough for an infant's canal and for a concha, and narrow enough to catch a wrong unit. */
const SHORTEST_MM = 5;
const FARTHEST_MM = 100;
const LARGEST_MM2 = 2000;
const SMALLEST_WIDEST_MM2 = 3;

/** Reads an ear canal's cross-section along its length. The header gives the units and the direction. */
export function readAreaFunction(bytes: Uint8Array, name: string): AreaFunction {
  return areaFunctionOf(readTable(bytes, name, 'an area function'));
}

export function areaFunctionOf(table: Table): AreaFunction {
  const positionColumn = requireColumn(table, POSITION_NAME, 'the position with its unit', LAYOUT);
  const areaColumn = requireColumn(table, AREA_NAME, 'the area with its unit', LAYOUT);
  const [positionName, areaName] = [positionColumn, areaColumn].map((column) =>
    plainName(table.header!.cells[column]),
  );
  const [positionUnit, areaUnit] = [POSITION_NAME.exec(positionName)![1], AREA_NAME.exec(areaName)![1]];

  const given = columnValues(table, positionColumn, 'a position').map((value) =>
    scaled(value, MM_PER[positionUnit]),
  );
  const outermost = given.reduce((a, b) => Math.max(a, b));
  const inward = positionName.startsWith('x')
    ? given
    : given.map((mm) => Number((outermost - mm).toFixed(9)));
  const sorted = sortedBy(table, inward, 'positions');
  const { name, rows, axis: positionMm } = sorted;
  const areaMm2 = columnValues(sorted, areaColumn, 'an area').map((value) =>
    scaled(value, MM_PER[areaUnit] ** 2),
  );

  const refuse = (row: number, column: number, expected: string): never => {
    const found =
      column === areaColumn
        ? `an area of ${rows[row].cells[column]} ${areaUnit}²`
        : `the position ${rows[row].cells[column]} ${positionUnit}`;
    throw new InputError(`${name}:${rows[row].line}: found ${found}, expected ${expected}`);
  };
  const checkPositionUnit = "Check the header's unit: m, cm or mm.";
  const checkAreaUnit = "Check the header's unit: area_m2, area_cm2 or area_mm2.";
  const tip = rows.length - 1;
  positionMm.forEach((mm, row) => {
    if (!(Math.abs(mm) <= FARTHEST_MM))
      refuse(
        row,
        positionColumn,
        `one within ${FARTHEST_MM} mm of the reference plane. ${checkPositionUnit}`,
      );
    if (mm === positionMm[row - 1])
      refuse(row, positionColumn, `each position once. Line ${rows[row - 1].line} has it too.`);
    if (areaMm2[row] < 0 || (areaMm2[row] === 0 && row < tip))
      refuse(row, areaColumn, 'a positive one. Only the tip may be 0.');
    if (areaMm2[row] > LARGEST_MM2) refuse(row, areaColumn, `at most ${LARGEST_MM2} mm². ${checkAreaUnit}`);
  });
  const widest = areaMm2.reduce((best, area, row) => (area > areaMm2[best] ? row : best), 0);
  if (areaMm2[widest] < SMALLEST_WIDEST_MM2)
    refuse(widest, areaColumn, `the widest to be at least ${SMALLEST_WIDEST_MM2} mm². ${checkAreaUnit}`);
  if (positionMm.filter((mm) => mm >= 0).length < 2) {
    refuse(
      tip,
      positionColumn,
      'at least two rows inside the canal. x is 0 at the reference plane, and rises inward.',
    );
  }
  if (positionMm[tip] < SHORTEST_MM)
    refuse(
      tip,
      positionColumn,
      `a tip at least ${SHORTEST_MM} mm from the reference plane. ${checkPositionUnit}`,
    );

  const warnings = [...sorted.warnings];
  if (positionMm[0] > 0) {
    warnings.push(
      `${name}:${rows[0].line}: the rows start ${positionMm[0]} mm inside the canal, so this area was continued out to 0.`,
    );
    positionMm.unshift(0);
    areaMm2.unshift(areaMm2[0]);
  }
  return { positionMm, areaMm2, warnings };
}
