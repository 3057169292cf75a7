import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { runReport } from '../../notebooks/report/run-report.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { BLUE, DARK_THEME_BLUE, overflowPx, pixelCount, pixelsOf, VERMILION } from './pixels.js';
import { clip, convergingCurves, divergedRun, run, sampleInput, tone } from './sample-run.js';

const PATIENCE = { timeout: 30_000 };
const readouts = async (page: Page) =>
  (await page.locator('#learning .readout').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));

describeInBrowser('a report in Chromium', () => {
  const open = useBrowser();
  const report = runReport(sampleInput());

  it('draws every chart offline, and gives each controller one colour', async () => {
    const { page, problems } = await open(report);
    expect(await page.locator('h3').allInnerTexts()).toEqual([
      'Attenuation over time',
      'Spectral distortion over time',
      'Desired and reproduced: slow',
      'Desired and reproduced: fast',
      'Insertion gain',
      'Driver',
    ]);
    expect(await page.locator('canvas').count()).toBe(12);
    const drawn = async (rgb: number[]) =>
      Promise.all((await page.locator('figure').all()).map(async (f) => (await pixelCount(f, rgb)) > 100));
    // Both insertion gains are the same curve, so the later one hides the earlier.
    expect(await drawn(BLUE)).toEqual([true, true, true, false, false, false]);
    expect(await drawn(VERMILION)).toEqual([true, true, false, true, true, false]);
    expect(problems).toEqual([]);
  });

  it('puts a curve where its values say, and marks the divergence at its time', async () => {
    const { page } = await open(report);
    const figure = page.locator('#learning figure');
    // The axis runs from -15 to 25 dB, and the curve rests at 20 dB in the second half.
    const rest = (await pixelsOf(figure, VERMILION)).filter(({ x }) => x > 0.55);
    expect(rest.length).toBeGreaterThan(100);
    for (const { y } of rest) expect(Math.abs(y - 35 / 40)).toBeLessThan(0.015);

    const marker = (await pixelsOf(figure, [0x00, 0x9e, 0x73])).filter(({ y }) => y > 0.5);
    expect(marker.length).toBeGreaterThan(10);
    for (const { x } of marker) expect(Math.abs(x - 0.62 / 2)).toBeLessThan(0.01);
    expect(await figure.locator('.marker').allInnerTexts()).toEqual([
      'Reseated at 1.2 s',
      'direct diverged at 0.620 s',
    ]);
  });

  it('shows only the metrics that some run has, with a dash for the rest', async () => {
    const { page } = await open(report);
    const rows = (await page.locator('tr').allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
    expect(rows).toEqual([
      'Controller Ear Attenuation dB Target delay samples',
      'slow hybrid left 10.0 544',
      'right 12.0 544',
      'fast hybrid left 20.0 544',
      'right 22.0 544',
      'direct diverged hybrid left – –',
      'right – –',
    ]);
  });

  it('reads both ears and hides curves from the keyboard', async () => {
    const { page } = await open(report);
    const plot = page.locator('#learning .plot').first();
    await plot.press('Home');
    await plot.press('Shift+ArrowRight');
    expect(await readouts(page)).toEqual([
      '0.2 s slow 2.00 dB fast 4.00 dB direct -8.00 dB',
      '0.2 s slow 4.00 dB fast 6.00 dB direct -6.00 dB',
    ]);

    await page.locator('#learning').getByRole('button', { name: 'slow' }).press('Space');
    await expect.poll(() => pixelCount(page.locator('#learning figure'), BLUE), PATIENCE).toBe(0);
    await plot.press('End');
    expect((await readouts(page))[0]).toBe('2 s fast 20.00 dB direct –');
  });

  it('zooms both ears with a drag, and back with a double click', async () => {
    const { page, problems } = await open(report);
    const area = page.locator('#learning .u-over').first();
    await area.scrollIntoViewIfNeeded();
    const { x, y, width } = (await area.boundingBox())!;
    const timesAtMiddle = async () => {
      await page.mouse.move(x + width / 2, y + 60, { steps: 2 });
      return (await readouts(page)).map(parseFloat);
    };
    await page.mouse.move(x + 0.1 * width, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + 0.3 * width, y + 50, { steps: 4 });
    await page.mouse.up();
    expect(await timesAtMiddle()).toEqual([0.4, 0.4]);
    await page.mouse.dblclick(x + 20, y + 50);
    expect(await timesAtMiddle()).toEqual([1, 1]);
    expect(problems).toEqual([]);
  });

  it('follows a change to the dark theme, and to the width of a phone', async () => {
    const { page, problems } = await open(report);
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 360, height: 740 });
    const figure = page.locator('#learning figure');
    await expect.poll(() => pixelCount(figure, DARK_THEME_BLUE), PATIENCE).toBeGreaterThan(100);
    const canvasWidth = async () => (await figure.locator('canvas').first().boundingBox())!.width;
    await expect.poll(canvasWidth, PATIENCE).toBeLessThan(330);
    expect(await overflowPx(page)).toBe(0);
    expect(problems).toEqual([]);
  });

  it('leaves out what a run has nothing for', async () => {
    const { page, problems } = await open(
      runReport({ ...sampleInput(), curves: new Map(), paths: [], clips: [] }),
    );
    expect(await page.locator('h2').allInnerTexts()).toEqual(['Metrics', 'Scenario']);
    expect(problems).toEqual([]);
  });

  it("shows a user's text as text, whatever it holds", async () => {
    const text = `</script></title></pre><!--<script>"'><img src=x onerror=alert(1)> &amp; $& ${'w'.repeat(80)}`;
    const input = sampleInput(
      {
        runs: [run(text, 20), divergedRun('direct', `Cause ${text}`)],
        warnings: [text],
        expectations: [{ key: text, min: 1, passed: false }],
      },
      { name: text },
    );
    const { page, problems } = await open(
      runReport({
        ...input,
        curves: new Map([[text, convergingCurves(20)]]),
        paths: [{ ...input.paths[0], group: text, label: text }],
        clips: [clip(text, tone(500, 0.1))],
      }),
      { viewport: { width: 360, height: 740 } },
    );
    await page.locator('#learning .plot').first().press('End');
    const places = [
      'h1',
      '.headline',
      '.findings code',
      'tbody th',
      '#learning .legend',
      '#learning .readout',
      '#paths h3',
      '#paths .legend',
      '.choices',
    ];
    for (const place of places)
      expect(await page.locator(place).first().textContent(), place).toContain(text);
    expect(await page.title()).toBe(`${text} · earbench`);
    expect(parse((await page.locator('pre').textContent())!)).toEqual(input.result.scenario);
    expect(await page.locator('img').count()).toBe(0);
    expect(await overflowPx(page)).toBe(0);
    expect(problems).toEqual([]);
  });
});
