import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { runReport } from '../../notebooks/report/run-report.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { clip, sampleInput, tone } from './sample-run.js';

declare const window: { tap?: AnalyserNode };

const PATIENCE = { timeout: 30_000 };

/** Listens in on whatever the page connects to the loudspeakers. */
function tapOutput(): void {
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode) {
      window.tap = new AnalyserNode(this.context, { fftSize: 4096, smoothingTimeConstant: 0 });
      connect.call(this, window.tap);
    }
    return connect.call(this, target);
  };
}

/** The strongest frequency to 100 Hz and the level to 1 dB, as in "500 Hz at -30 dBFS". */
function heard(page: Page): Promise<string> {
  return page.evaluate(() => {
    const { tap } = window;
    if (!tap) return 'nothing';
    const samples = new Float32Array(tap.fftSize);
    const spectrum = new Float32Array(tap.frequencyBinCount);
    tap.getFloatTimeDomainData(samples);
    tap.getFloatFrequencyData(spectrum);
    const db = 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
    const hz = (spectrum.indexOf(Math.max(...spectrum)) * tap.context.sampleRate) / tap.fftSize;
    return db < -100 ? 'nothing' : `${100 * Math.round(hz / 100)} Hz at ${Math.round(db)} dBFS`;
  });
}

const hears = (page: Page, sound: string) => expect.poll(() => heard(page), PATIENCE).toBe(sound);

describeInBrowser('the player in Chromium', () => {
  const open = useBrowser();

  it('starts quietly, keeps levels comparable, and holds a diverged clip down', async () => {
    const { page, problems } = await open(runReport(sampleInput()), { beforeLoad: tapOutput });
    expect(await heard(page)).toBe('nothing');
    await page.getByRole('button', { name: 'Play' }).press('Enter');
    await hears(page, '500 Hz at -30 dBFS');
    await page.getByRole('radio', { name: 'Desired' }).press('ArrowRight');
    await hears(page, '2000 Hz at -36 dBFS');
    await page.getByRole('radio', { name: 'direct limited' }).check();
    await hears(page, '4000 Hz at -30 dBFS');
    await page.getByRole('slider', { name: 'Volume' }).press('End');
    await hears(page, '4000 Hz at -15 dBFS');
    await page.getByRole('button', { name: 'Pause' }).click();
    await hears(page, 'nothing');
    expect(problems).toEqual([]);
  });

  it('seeks, and switches clips at the same position', async () => {
    // The pitch rises by 100 Hz every second, so it tells which second of which clip is playing.
    const scale = (label: string, firstHz: number) => {
      const channel = new Float32Array(10 * 48000);
      for (let s = 0; s < 10; s++) channel.set(tone(firstHz + 100 * s, 0.1, 1)[0], s * 48000);
      return clip(label, [channel, channel]);
    };
    const input = { ...sampleInput(), clips: [scale('one', 1000), scale('two', 3000)], clipStartS: 20 };
    const { page, problems } = await open(runReport(input), { beforeLoad: tapOutput });
    const position = page.getByRole('slider', { name: 'Time' });
    const positionS = async () => Number(await position.inputValue());
    const firstHz = async () => parseInt(await heard(page)) - 100 * Math.floor(await positionS());

    await position.fill('4.2');
    expect(await position.getAttribute('aria-valuetext')).toBe('24.20 s');
    await page.getByRole('button', { name: 'Play' }).click();
    await expect.poll(firstHz, PATIENCE).toBe(1000);

    // With the audio clock held, only the switch itself could move the position.
    await page.evaluate(async () => {
      await (window.tap!.context as AudioContext).suspend();
      await new Promise(requestAnimationFrame);
    });
    const beforeS = await positionS();
    await page.getByRole('radio', { name: 'two' }).check();
    expect(await positionS()).toBeCloseTo(beforeS, 1);
    await page.evaluate(() => (window.tap!.context as AudioContext).resume());
    await expect.poll(firstHz, PATIENCE).toBe(3000);
    expect(problems).toEqual([]);
  });
});
