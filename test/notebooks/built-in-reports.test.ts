import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { earbench, scratch } from '../support/cli.js';

describeInBrowser('the report that the command writes', () => {
  const open = useBrowser();

  it.each([
    ['case-1', 'insertionLossLowDb', ['Metrics', 'Real sound', 'Paths', 'Listen', 'Scenario']],
    [
      'case-3',
      'attenuationDb',
      ['Metrics', 'Learning', 'Distortion', 'Spectra', 'Paths', 'Listen', 'Scenario'],
    ],
  ])('shows the figures of %s, draws and plays', async (name, firstMetric, sections) => {
    const out = join(scratch(), 'out');
    const { runs } = (await earbench(['run', name, '--out', out, '--json'])).json();
    const { page, problems } = await open(readFileSync(join(out, 'report.html'), 'utf8'));

    expect(await page.locator('h2').allInnerTexts()).toEqual(sections);
    const shown = (await page.locator('table').first().locator('tbody td.text + td').allInnerTexts()).map(
      Number,
    );
    const figures = runs.flatMap(({ left, right }) => [left[firstMetric], right[firstMetric]]);
    // To half of the last digit shown, both ends included.
    expect(shown).toEqual(figures.map((value) => expect.closeTo(value, 0.99)));
    expect(await page.locator('canvas').count()).toBe(2 * (await page.locator('figure').count()));

    expect(await page.getByRole('radio').count()).toBe(1 + runs.length);
    await page.getByRole('button', { name: 'Play' }).click();
    await page.getByRole('button', { name: 'Pause' }).waitFor();
    expect(problems).toEqual([]);
  });
});
