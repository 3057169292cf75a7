import { expect, it } from 'vitest';
import { runReport } from '../../notebooks/report/run-report.js';
import { curveTables } from '../../sim/curve-tables.js';
import type { LevelsDb, RunCurves } from '../../sim/curves.js';
import type { RunResult } from '../../sim/result.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { sampleInput } from './sample-run.js';

const overFrequency = (...db: LevelsDb) => ({ frequencyHz: [500, 1000, 2000, 4000], db: [db, db] as const });
const overTime = (...db: LevelsDb) => ({ timeS: [1, 2], db: [db, db] as const });

/** Unequalized, the response is 6 dB off the target in one band of four: 3 dB RMS. */
const curves: RunCurves = {
  eardrum: {
    unequalized: overFrequency(0, 0, 1, 8),
    estimate: overFrequency(0, 0, 1, 7),
    equalized: overFrequency(0, 0, 1, 3),
    target: overFrequency(0, 0, 1, 2),
  },
  estimateError: overTime(null, 0.4),
  targetError: overTime(3, 0.5),
};

const equalizer = (id: string, db: number): RunResult => ({
  id,
  type: 'in-ear',
  status: 'ok',
  left: { targetRmsDb: db },
  right: { targetRmsDb: db + 0.1 },
});

it("writes an equalizer's curves as tables", () => {
  const tables = Object.fromEntries(
    curveTables(curves).map(([name, csv]) => [name, csv.trim().split(/\r?\n/)]),
  );
  expect(tables['eardrum.csv'][0]).toContain(
    'frequencyHz,left.unequalizedDb,left.estimateDb,left.equalizedDb,left.targetDb,right.',
  );
  expect(tables['eardrum.csv'][4]).toBe('4000,8,7,3,2,8,7,3,2');
  expect(tables['eardrum-errors.csv']).toEqual([
    'timeS,left.estimateRmsDb,left.targetRmsDb,right.estimateRmsDb,right.targetRmsDb',
    '1,,3,,3',
    '2,0.4,0.5,0.4,0.5',
  ]);
});

describeInBrowser('the report of an in-ear run', () => {
  const open = useBrowser();

  it('names the best equalizer, and shows the eardrum before and after', async () => {
    const input = sampleInput({ runs: [equalizer('paper', 1.5), equalizer('fitted', 0.5)] });
    const { page, problems } = await open(runReport({ ...input, curves: new Map([['fitted', curves]]) }));
    const words = async (selector: string) =>
      (await page.locator(selector).first().innerText()).replace(/\s+/g, ' ');
    expect(await words('.headline')).toBe(
      'fitted leaves the least target error: 0.50 dB at the left eardrum and 0.60 dB at the right eardrum, against 3.00 dB unequalized.',
    );
    await page.locator('#eardrum .plot').first().press('End');
    expect(await words('#eardrum .readout')).toBe(
      '4000 Hz Target 2.00 dB Unequalized 8.00 dB Equalized 3.00 dB',
    );
    await page.locator('#eardrum .plot').last().press('End');
    expect(await words('#eardrum figure:last-child .readout')).toBe('4000 Hz True 8.00 dB fitted 7.00 dB');
    expect(await page.locator('#tracking .keys').allInnerTexts()).toEqual(Array(2).fill('Reseated at 1.2 s'));
    expect(await words('#listen .note')).not.toContain('passive');
    expect(problems).toEqual([]);
  });
});
