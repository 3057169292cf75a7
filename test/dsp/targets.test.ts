import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { levelAt } from '../../dsp/bands.js';
import { TARGETS } from '../../dsp/targets.js';
import { dataFile, describeWithData } from '../support/data.js';

it.each(Object.entries(TARGETS))('%s rises from 20 Hz to 20 kHz', (_, table) => {
  const hz = table.map(([rowHz]) => rowHz);
  expect(hz).toEqual([...new Set(hz)].sort((a, b) => a - b));
  expect([hz[0], hz.at(-1)]).toEqual([20, 20000]);
});

describeWithData("against AutoEq's tables", () => {
  it.each([
    ['harman-over-ear-2013', 'harman_over-ear_2013.csv'],
    ['harman-over-ear-2018', 'harman_over-ear_2018.csv'],
    ['harman-in-ear-2019', 'harman_in-ear_2019v2.csv'],
    ['diffuse-field', 'diffuse_field.csv'],
  ])('%s is within 0.3 dB at every row', (name, file) => {
    const rows = readFileSync(dataFile('targets', file), 'utf8').trim().split('\n').slice(1);
    const errors = rows
      .map((row) => row.split(',').map(Number))
      .map(([hz, db]) => levelAt(TARGETS[name], hz) - db);
    expect(errors).toHaveLength(695);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.3);
  });
});
