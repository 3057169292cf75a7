import type { Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { studyReport } from '../../notebooks/study/study-report.js';
import { ok, population, sampleStudy, unfinished } from '../sim/study/sample-study.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { BLUE, overflowPx, pixelCount, pixelsOf, VERMILION } from './pixels.js';

const PATIENCE = { timeout: 30_000 };
const PHONE = { viewport: { width: 360, height: 740 } };
/** Enough to see a translucent band. */
const FAINT = 40;

const texts = async (locator: Locator) =>
  (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
const words = async (page: Page, selector: string) => (await texts(page.locator(selector))).join(' ');
const extent = (values: number[]) => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 1.5));

async function unfold(page: Page) {
  await page.evaluate(() => document.querySelectorAll('details').forEach((fold) => (fold.open = true)));
  const panels = await page.locator('.plot').count();
  await expect.poll(() => page.locator('canvas').count(), PATIENCE).toBe(panels);
}

async function readout(figure: Locator, key: string) {
  await figure.locator('.plot').first().press(key);
  return (await texts(figure.locator('.readout')))[0];
}

describeInBrowser("a study's report in Chromium", () => {
  const open = useBrowser();

  it("features the hear-through of a user's player, and says once why it failed", async () => {
    const metrics = { attenuationDb: 30, convergenceS: 1, openEarRmsDb: 1, groupDelayMs: 0.2 };
    const study = sampleStudy(
      4,
      (n) =>
        n > 1
          ? { runs: [ok('mine', metrics)] }
          : { runs: [unfinished('mine', 'invalid', 'It threw.')], warnings: ['mine failed. It threw.'] },
      { controllers: [{ id: 'mine', module: './mine.ts', hearThrough: true }] },
    );
    const { page } = await open(studyReport(study));
    expect(await texts(page.locator('#verdict dd'))).toEqual([
      'mine was invalid in 1 of 4 trials. Trial 1: It threw.',
    ]);
    const unfolded = await words(page, '#percentiles');
    expect(unfolded).toMatch(/Attenuation.*Open-ear error.*Added delay/);
  });

  it('opens with the pass rate, and says why trials were lost', async () => {
    const study = sampleStudy(
      60,
      (n) => ({
        runs: [
          n % 30 ? ok('eq', { targetRmsDb: n / 10 }) : unfinished('eq', 'diverged', `It grew at ${n} s.`),
        ],
        warnings: n % 30 ? [] : ['eq diverged and was muted.'],
      }),
      { expect: { 'eq.left.targetRmsDb': { max: 5.8 } } },
    );
    const { page } = await open(studyReport(study));
    expect(await texts(page.locator('#verdict p, #verdict dd'))).toEqual([
      '95.0 % of 60 trials meet the expectation.',
      expect.stringContaining('86.3 to 98.3 %'),
      expect.stringMatching(
        /eq has a median target error of 3\.00 dB, and 5\.6\d dB or better in 95 % of the 58 trials/,
      ),
      'eq diverged in 2 of 60 trials. Trial 30: It grew at 30 s.',
      'eq.left.targetRmsDb is at most 5.8 dB in 57 of 60 trials: 95.0 % (86.3 to 98.3 %).',
    ]);
    expect((await texts(page.locator('#worst tbody'))).slice(0, 2)).toEqual([
      'Trial 30 diverged – It grew at 30 s. earbench montecarlo study.yaml --trial 30',
      'Trial 59 misses 1 5.90 left earbench montecarlo study.yaml --trial 59',
    ]);
  });

  it('shows the strongest of seven keys, and draws the rest when unfolded', async () => {
    const { page, problems } = await open(studyReport(sampleStudy(400, population())), PHONE);
    expect((await texts(page.locator('#effects h3:visible'))).slice(0, 2)).toEqual([
      'Target error against headset.leakRadiusMm',
      'Target error against listener.ear.lengthMm',
    ]);
    expect(await page.locator('canvas').count()).toBeLessThanOrEqual(12);
    expect((await texts(page.locator('#differences tbody')))[0]).toMatch(
      /^Target error dB paper − fitted \+0\.(49|50)\d .* 400 fitted is better on average, and in 100 % of trials$/,
    );
    await unfold(page);
    expect(await page.locator('#effects figure').count()).toBe(7 * 6);
    expect(await pixelCount(page.locator('#effects figure').last(), VERMILION)).toBeGreaterThan(20);
    expect(await overflowPx(page)).toBe(0);
    expect(problems).toEqual([]);
  });

  it('puts bands, bars, dots and boxes where their values say', async () => {
    // Levels spread evenly from −10 to 10 dB. The metric is 1 dB for one choice, and 3 dB for the other.
    const study = sampleStudy(101, (n) => {
      const db = Array(21).fill((n - 51) / 5);
      const targetError = { firstBand: -10, db: [db, db] };
      return {
        values: { kind: n > 25 ? 'b' : 'a', n },
        runs: [ok('eq', { targetRmsDb: n > 25 ? 3 : 1 }, undefined, { targetError })],
      };
    });
    const { page, problems } = await open(studyReport(study));
    const heights = async (figure: Locator, from: number, to: number, leastAlpha = FAINT) =>
      extent(
        (await pixelsOf(figure, BLUE, leastAlpha)).filter(({ x }) => x > from && x < to).map(({ y }) => y),
      );

    // The axis runs from −10 to 10 dB; the inner band is twice as dark.
    const bands = page.locator('#frequency figure');
    expect(await heights(bands, 0.1, 0.9)).toEqual(near(0.05, 0.95));
    expect(await heights(bands, 0.1, 0.9, 75)).toEqual(near(0.25, 0.75));
    expect(await readout(bands, 'End')).toBe('10080 Hz eq 0.00 dB (-9.00 to 9.00)');

    const bars = page.locator('#histograms figure');
    const [[, low], [, high]] = [await heights(bars, 0, 0.5), await heights(bars, 0.5, 1)];
    expect(low / high).toBeCloseTo(25 / 76, 1.5);
    expect(await readout(bars, 'Home')).toBe('1 to 1.05 dB eq 24.75 %');

    const [boxes, dots] = ['kind', 'n'].map((key) => page.locator('figure', { hasText: `against ${key}` }));
    for (const [figure, step] of [
      [boxes, 0.5],
      [dots, 0.26],
    ] as const) {
      expect(await heights(figure, 0, step - 0.02)).toEqual(near(0.037, 0.037));
      expect(await heights(figure, step + 0.02, 1)).toEqual(near(0.963, 0.963));
    }
    expect(await readout(boxes, 'End')).toBe('b eq 3.000 dB (3.000 to 3.000)');

    await bands.getByRole('button', { name: 'eq' }).click();
    await expect.poll(async () => (await pixelsOf(bands, BLUE, FAINT)).length, PATIENCE).toBe(0);
    expect(problems).toEqual([]);
  });

  it('leads a sweep with its lines of medians', async () => {
    // Three trials at each azimuth, 1 dB apart.
    const study = sampleStudy(
      9,
      (n) => {
        const azimuthDeg = 90 * (n % 3);
        return {
          values: { azimuthDeg },
          runs: [ok('eq', { attenuationDb: azimuthDeg / 10 + Math.ceil(n / 3) })],
        };
      },
      { vary: { azimuthDeg: { grid: [0, 90, 180] } } },
    );
    const { page } = await open(studyReport(study));
    expect(await readout(page.locator('section:first-of-type figure'), 'End')).toBe(
      '180 eq 20.00 dB (19.10 to 20.90)',
    );
  });

  const limit = { expect: { 'fitted.left.targetRmsDb': { max: 9 } } };
  const failing = () => ({ values: { x: 1 }, runs: [unfinished('fitted', 'failed', 'No such file.')] });
  const constant = () => ({ runs: ['a', 'b'].map((id) => ok(id, { targetRmsDb: 1 })) });
  it.each([
    [
      'one trial',
      () => sampleStudy(1, population(), limit),
      'The one trial meets',
      'percentiles frequency differences worst',
    ],
    ['no trial that finished', () => sampleStudy(9, failing, limit), 'No trial finished', 'worst'],
    [
      'nothing that varies',
      () => sampleStudy(9, constant),
      '1.00 dB',
      'percentiles histograms differences worst',
    ],
    [
      'eight controllers',
      () => sampleStudy(6, population([...'abcdefgh'])),
      'a has the',
      'percentiles frequency histograms effects differences worst',
    ],
  ])('copes with %s', async (_, study, headline, sections) => {
    const { page, problems } = await open(studyReport(study()), PHONE);
    await unfold(page);
    expect(await words(page, '.headline')).toContain(headline);
    expect(await page.locator('section').evaluateAll((all) => all.map(({ id }) => id).join(' '))).toBe(
      `${sections} scenario`,
    );
    expect(await words(page, 'body')).not.toMatch(/NaN|undefined|Infinity|\bfalse\b/);
    expect(await overflowPx(page)).toBe(0);
    expect(problems).toEqual([]);
  });

  it("shows a user's text as text, whatever it holds", async () => {
    const text = `</script></title><!--<script>"'><img src=x onerror=alert(1)> &amp; $& ${'w'.repeat(80)}`;
    const study = sampleStudy(
      12,
      (n) => ({
        values: { [text]: `${text}${n % 2}` },
        runs: [
          n > 1 ? ok(text, { targetRmsDb: n }) : unfinished(text, 'failed', text),
          ok('b', { targetRmsDb: 1 }),
        ],
        warnings: [text],
      }),
      { name: text, expect: { [`${text}.left.targetRmsDb`]: { max: 5 } } },
    );
    const { page, problems } = await open(studyReport(study), PHONE);
    await page.locator('#effects .plot').first().press('End');
    const places = [
      'h1',
      '.findings dd',
      '#percentiles td',
      '#histograms .keys',
      '#effects h3',
      '#effects .keys',
      '#effects .readout',
      '#differences td',
      '#worst thead',
      '#worst tbody',
    ];
    for (const place of places)
      expect(await page.locator(place).first().textContent(), place).toContain(text);
    expect(await page.locator('img').count()).toBe(0);
    expect(await overflowPx(page)).toBe(0);
    expect(problems).toEqual([]);
  });
});

it.each([
  [100_000, 2],
  [2000, 24],
])('stays under 5 MB with %d trials and %d controllers, and says that it thinned', (trials, controllers) => {
  const ids = Array.from({ length: controllers }, (_, i) => `controller-${i}`);
  const report = studyReport(sampleStudy(trials, population(ids)));
  expect(Buffer.byteLength(report)).toBeLessThan(5e6);
  expect(report.includes(` of ${trials.toLocaleString('en-US')} trials; the statistics use all.`)).toBe(true);
});

it('counts files that only the draws name as measured', () => {
  const basis = (vary: object) =>
    /Simulation on [a-z ]+/.exec(studyReport(sampleStudy(1, population(), { vary })))![0];
  expect(basis({ 'listener.ear.impedance': { choice: ['a.txt'] } })).toContain('measured files');
  expect(basis({ 'sources.0.signal.file': { choice: ['a.wav'] } })).toBe('Simulation on synthetic models');
});
