import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { scratch } from './cli.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const executablePath =
  process.env.CHROMIUM_PATH ||
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

/** Tests in real Chromium: skipped, visibly, without it, but never in CI. */
export const describeInBrowser = describe.skipIf(!process.env.CI && !executablePath);

export interface Visit {
  page: Page;
  /** Console errors and warnings, exceptions, dialogs, and requests for anything but the page itself. */
  problems: string[];
}

interface VisitOptions extends BrowserContextOptions {
  /** Runs in the page before its own scripts. */
  beforeLoad?: () => void;
}

/** Starts one browser for the enclosing suite. The function returned opens a document from file://. */
export function useBrowser(): (html: string, options?: VisitOptions) => Promise<Visit> {
  let browser: Browser | undefined;
  beforeAll(async () => {
    if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM_PATH.');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  return async (html, { beforeLoad, ...options } = {}) => {
    const file = join(scratch(), 'page.html');
    writeFileSync(file, html);
    const url = pathToFileURL(file).href;
    const page = await browser!.newPage({ offline: true, ...options });
    onTestFinished(() => page.close());

    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(`exception: ${error.message}`));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) problems.push(`console: ${message.text()}`);
    });
    page.on('request', (request) => {
      if (request.url() !== url) problems.push(`request: ${request.url()}`);
    });
    page.on('dialog', (dialog) => {
      problems.push(`dialog: ${dialog.message()}`);
      void dialog.dismiss();
    });
    if (beforeLoad) await page.addInitScript(beforeLoad);
    await page.goto(url);
    return { page, problems };
  };
}
