import type { Locator } from 'playwright-core';
import { expect, it } from 'vitest';
import { runReport } from '../../notebooks/report/run-report.js';
import type { RunCurves } from '../../sim/curves.js';
import { METRIC_NAMES } from '../../sim/metric-info.js';
import type { RunResult } from '../../sim/result.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { overflowPx } from './pixels.js';
import { run, sampleInput } from './sample-run.js';

/** The right ear is 1 above the left. */
const ears = (...left: number[]) => [left, left.map((value) => value + 1)] as const;

const curves: RunCurves = {
  groupDelay: { frequencyHz: [100, 1000, 8000], ms: ears(0.5, 0.2, 0.1) },
  latencyCost: {
    latencySamples: [1, 48, 480],
    openEarRmsDb: ears(0.5, 1, 2),
    fineRmsDb: ears(1, 3, 6),
    groupDelayMs: ears(0, 1, 10),
  },
};

function passing(id: string, type: string, openEarRmsDb: number): RunResult {
  const left = { openEarRmsDb, ...(type !== 'passive' && { groupDelayMs: 0.25 }) };
  return { id, type, status: 'ok', left, right: { ...left, openEarRmsDb: openEarRmsDb + 0.2 } };
}

function report(runs: RunResult[]): string {
  const controllers = [{ id: 'both', type: 'kalman', hearThrough: true }];
  const input = sampleInput({ runs }, { latencySamples: 48, controllers });
  return runReport({ ...input, curves: new Map(['through', 'both'].map((id) => [id, curves])) });
}

const texts = async (locator: Locator) =>
  (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

describeInBrowser('the report of a hear-through', () => {
  const open = useBrowser();
  const through = passing('through', 'hear-through', 1);

  it('leads with how near the open ear it comes, and shows its delay', async () => {
    const { page, problems } = await open(report([passing('off', 'passive', 20), through]));
    expect(await texts(page.locator('.headline'))).toEqual([
      'through passes real sound with an open-ear error of 1.0 dB on the left and 1.2 dB on the right, ' +
        'against 20.1 dB without hear-through. It adds 0.25 ms of delay.',
    ]);
    await page.locator('#real-sound .plot').first().press('End');
    expect(await texts(page.locator('#real-sound .readout'))).toEqual([
      '8000 Hz through 0.100 ms',
      '8000 Hz through 1.100 ms',
    ]);
    expect(problems).toEqual([]);
  });

  it("shows what latency costs, with the run's own marked, on a phone too", async () => {
    const { page } = await open(report([through]), { viewport: { width: 360, height: 740 } });
    expect(await texts(page.locator('#latency .marker'))).toEqual(['This run: 48 samples (1 ms)']);
    expect(await texts(page.locator('#latency tbody tr'))).toEqual([
      '1 0.02 1.0 1.5 0.50',
      '48 this run 1.00 1.5 3.5 1.50',
      '480 10.00 2.5 6.5 10.50',
    ]);
    await page.locator('#latency .plot').first().press('End');
    expect((await texts(page.locator('#latency .readout')))[0]).toBe(
      '480 samples In third octaves 2.00 dB In 24th octaves 6.00 dB',
    );
    expect(await overflowPx(page)).toBe(0);
  });

  it('judges both jobs of a player that hears through, and shows a shared cost once', async () => {
    const both = { ...run('both', 30), left: { attenuationDb: 30, openEarRmsDb: 0.7 } };
    const { page } = await open(report([through, both]));
    expect(await texts(page.locator('.headline, .subhead'))).toEqual([
      expect.stringContaining('both reproduces the virtual sound with 30.0 dB'),
      'both passes real sound with the least open-ear error: 0.7 dB on the left.',
    ]);
    expect(await texts(page.locator('#metrics tbody th'))).toContain('both hybrid with hear-through');
    expect(await texts(page.locator('#latency h3'))).toEqual(['What latency costs: through and both']);
  });

  it('gives real sound a table of its own where one would be too wide', async () => {
    const left = Object.fromEntries(METRIC_NAMES.slice(0, 10).map((name) => [name, 1]));
    const { page } = await open(report([passing('off', 'passive', 20), { ...run('both', 30), left }]));
    const tables = page.locator('#metrics table');
    expect(await texts(tables.first().locator('.name'))).toEqual(['both']);
    expect(await texts(tables.last().locator('tbody tr:first-child'))).toEqual([
      'off passive left – – 20.0 –',
      'both hybrid with hear-through left 1.0 1.0 1.0 1.00',
    ]);
  });
});
