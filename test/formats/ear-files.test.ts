import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readAreaFunction, readEarImpedance } from '../../formats/ear-files.js';
import { dataFile, describeWithData } from '../support/data.js';

const area = (text) => readAreaFunction(Buffer.from(text), 'a.csv');
const impedance = (text) => readEarImpedance(Buffer.from(text), 'z.csv');

describe('an area function', () => {
  it.each([
    'x_m,area_m2\n0,6e-5\n0.0101,4.5e-5\n0.025,1e-5',
    'x_m,area_m2\nm,m2\n0.025,1e-5\n0.0101,4.5e-5\n0,6e-5',
    'position_mm,area_mm2\n0.5,10\n15.4,45\n25.5,60',
    'Area (cm²);X (cm)\n0,6;0\n0,45;1,01\n0,1;2,5',
    '# x [mm]  area [mm^2]\n0 60\n10.1 45\n25 10',
  ])('runs inward from the reference plane, in mm: %j', (text) => {
    expect(area(text)).toEqual({ positionMm: [0, 10.1, 25], areaMm2: [60, 45, 10], warnings: [] });
  });

  it('keeps rows outside the plane, and reaches the plane if they stop short of it', () => {
    expect(area('x_mm,area_mm2\n-3,70\n1,50\n20,0').positionMm).toEqual([-3, 1, 20]);
    expect(area('x_mm,area_mm2\n1,50\n20,10')).toEqual({
      positionMm: [0, 1, 20],
      areaMm2: [50, 50, 10],
      warnings: [expect.stringContaining('a.csv:2: the rows start 1 mm inside')],
    });
  });

  it.each([
    ['0,50\n20,40', /a.csv:1: found no header; expected the header x_m,area_m2/],
    ['x,area\n0,50\n20,40', /a.csv:1: found no columns for the position with its unit in "x,area"/],
    ['x_m,area_mm2\n0,50\n20,40', /a.csv:3: found the position 20 m, .* Check the header's unit/],
    ['x_mm,area_mm2\n0,50\n0.02,40', /a.csv:3: found the position 0.02 mm, .* Check the header's unit/],
    ['x_mm,area_m2\n0,50\n20,40', /a.csv:2: found an area of 50 m², .* Check the header's unit/],
    ['x_mm,area_mm2\n0,0.5\n20,0.4', /a.csv:2: found an area of 0.5 mm², .* Check the header's unit/],
    ['x_mm,area_mm2\n0,50\n9,-4\n20,40', /a.csv:3: found an area of -4 mm², expected a positive one/],
    ['x_mm,area_mm2\n0,50\n9,0\n20,40', /a.csv:3: .* Only the tip may be 0/],
    ['x_mm,area_mm2\n0,50\n9,45\n9,44\n20,40', /a.csv:4: .* each position once. Line 3/],
    ['x_mm,area_mm2\n-20,10\n-9,45\n0,50', /a.csv:4: .* two rows inside the canal/],
  ])('refuses %j', (text, message) => expect(() => area(text)).toThrow(message));
});

describe('an ear impedance', () => {
  const HEADER = 'freq_hz,zin_re,zin_im,ztr_re,ztr_im\n';
  const LAST = '\n200,5e6,-6e7,7e6,-8e7';

  it('finds its columns by name, and ignores others', () => {
    expect(
      impedance('ztr_im,note,ZIN_RE,freq_khz,zin_im,ztr_re\n-8e7,b,5e6,0.2,-6e7,7e6\n-4e8,,1e6,0.1,-2e8,3e6'),
    ).toEqual({
      frequencyHz: [100, 200],
      input: [
        { re: 1e6, im: -2e8 },
        { re: 5e6, im: -6e7 },
      ],
      transfer: [
        { re: 3e6, im: -4e8 },
        { re: 7e6, im: -8e7 },
      ],
      warnings: [],
    });
  });

  it.each([
    ['100,1e6,2e8,3e6,4e8', 'z.csv:2: zin_im is positive at 100 Hz'],
    ['100,-9e6,-2e8,3e6,-4e8', 'z.csv:2: zin_re is -9000000'],
  ])('doubts the signs in %s', (row, warning) => {
    expect(impedance(HEADER + row + LAST).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    ['freq_hz,zin_re,zin_im\n100,1e6,-2e8\n200,1e6,-1e8', /z.csv:1: found no columns for ztr_re/],
    [`${HEADER}100,30,-400,30,-400\n200,3,-200,3,-200`, /z.csv:2: found zin of magnitude 401, .* CGS/],
    [`${HEADER}100,1e6,-2e8,0,0${LAST}`, /z.csv:2: found ztr of magnitude 0/],
    [`${HEADER}100,1e6,-2e8,3e6,-4e8${LAST}${LAST}`, /z.csv:4: found 200 Hz, expected each frequency once/],
    [`${HEADER}0.1,1e6,-2e8,3e6,-4e8\n20,1e6,2e7,3e6,4e7`, /z.csv:3: found 20 Hz .* freq_khz/],
  ])('refuses %j', (text, message) => expect(() => impedance(text)).toThrow(message));
});

describeWithData('real canals', () => {
  const bytes = (file) => readFileSync(dataFile('ear-canals', file));

  it.each([1, 2, 3, 4, 5])('subject %d has the compliance of its volume and its drum', (subject) => {
    const { positionMm: x, areaMm2, warnings } = readAreaFunction(bytes(`subject_0${subject}_area.csv`), 'a');
    const ear = readEarImpedance(bytes(`subject_0${subject}_impedance.csv`), 'z');
    const volumeMm3 = x
      .slice(1)
      .reduce(
        (sum, mm, k) => sum + ((Math.max(0, mm) - Math.max(0, x[k])) * (areaMm2[k] + areaMm2[k + 1])) / 2,
        0,
      );
    // At 100 Hz, with ρc² = 1.42e5 Pa and the drum's reactance of −2.79e8 Pa·s/m³.
    const reactance = -1 / ((2 * Math.PI * 100 * volumeMm3 * 1e-9) / 1.42e5 + 1 / 2.79e8);
    expect(Math.abs(ear.input[0].im / reactance - 1)).toBeLessThan(0.2);
    expect([ear.frequencyHz.length, ...warnings, ...ear.warnings]).toEqual([200]);
  });

  it('turns the ITU-T P.57 canal round, to end at its tip', () => {
    const { positionMm, areaMm2 } = readAreaFunction(bytes('p57_type43_area.csv'), 'a');
    expect([positionMm[0], areaMm2[0], positionMm.at(-1), areaMm2.at(-1)]).toEqual([0, 154.358, 32, 4.503]);
  });
});
