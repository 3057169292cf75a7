import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { BIN, report } from './timing.js';

const MOVES = 21;

/** In the page: from the slider's event to the end of the frame that shows the new response. */
async function moveMs(stop) {
  const slider = document.querySelector('[name=length]');
  const host = document.querySelector('[data-part=response]');
  const drawn = new Promise((done) => new MutationObserver(done).observe(host, { childList: true }));
  const start = performance.now();
  slider.value = stop;
  slider.dispatchEvent(new Event('input'));
  await drawn;
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}

export async function notebook() {
  const executablePath =
    process.env.CHROMIUM_PATH ||
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync);
  if (!executablePath) return console.log('The notebook is not timed: Chromium is not on PATH.');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  const server = spawn(process.execPath, [BIN, 'notebook'], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [url] = /http\S+/.exec(await once(server.stdout, 'data'));
    const page = await browser.newPage({ viewport: { width: 1366, height: 800 } });
    for (const name of ['case-2', 'in-ear']) {
      await page.goto(`${url}/?scenario=${name}`);
      await page.waitForSelector('[aria-busy=false]');
      const times = [];
      for (let k = 0; k < MOVES; k++) times.push(await page.evaluate(moveMs, 10 + k));
      times.sort((a, b) => a - b);
      const detail = `median of ${MOVES}; the slowest took ${times.at(-1).toFixed(0)}`;
      report(`Canal length to redrawn response, ${name}: ms`, times[MOVES >> 1], { max: 100 }, detail);
    }
  } finally {
    server.kill();
    await browser.close();
  }
}
