import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readCurve } from '../../formats/curve.js';
import { readAreaFunction, readEarImpedance } from '../../formats/ear-files.js';
import { InputError } from '../../formats/input-error.js';
import { damaged, seeded } from '../support/arbitrary.js';

const PIECES = [
  ...'\n\n\t ,;."#*-e0159',
  '',
  '1e308',
  '1e-320',
  'NaN',
  '1,000',
  '1.000',
  'raw',
  'kHz',
  '\nmm,mm2\n',
  '\0',
];

it.each([
  ['curve', readCurve, '* Title\nfreq db phase\n20.5 1.5 0\n100 -2 0\n1000 3 0\nend'],
  ['area function', readAreaFunction, 'x_mm;area_mm2\n-2;60\n0;55,5\n10;40\n22;12'],
  [
    'impedance',
    readEarImpedance,
    'freq_hz,zin_re,zin_im,ztr_re,ztr_im\n100,1e6,-2e8,3e6,-4e8\n200,5e6,-6e7,7e6,-8e7\n300,1e6,2e7,3e6,4e7',
  ],
])('a damaged %s gives sound values or an InputError', (_, read, sample) => {
  const property = fc.property(damaged(sample, PIECES), (bytes) => {
    let result;
    try {
      result = read(bytes, 'f');
    } catch (error) {
      if (error instanceof InputError && !/undefined/.test(error.message)) return;
      throw error;
    }
    const [axis, ...columns] = Object.keys(result).flatMap((key) =>
      key === 'warnings' ? [] : [result[key]],
    );
    expect(axis.length).toBeGreaterThan(1);
    expect(axis.every((value, k) => k === 0 || value > axis[k - 1])).toBe(true);
    for (const column of [axis, ...columns]) {
      expect(column.filter((value) => Number.isFinite(value.abs?.() ?? value))).toHaveLength(axis.length);
    }
  });
  fc.assert(property, seeded(3000));
});
