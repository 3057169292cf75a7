import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { earbench, scratch } from '../support/cli.js';
import { start, until } from '../support/process.js';
import { sofaFile } from '../formats/sofa-fixtures.js';
import { itWithSox } from '../support/sox.js';

const YAML = `# Mine
name: <b>Mine</b>
durationS: 0.4 # short
sources:
  - { role: virtual, signal: white, azimuthDeg: 40 }
controllers:
  - type: hybrid
`;

async function served(files) {
  const folder = scratch();
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  const server = start(['notebook', ...('mine.yaml' in files ? ['mine.yaml'] : []), '--json'], folder);
  await server.says(/http:.*\s*}/);
  return { folder, url: JSON.parse(server.stdout).url };
}

it('serves the files that the scenario names, and neither its neighbours nor its code', async () => {
  const yaml = 'sources: [{ signal: { file: a b.wav } }]\ncontrollers: [{ module: ./mine.js }]';
  const { url } = await served({ 'mine.yaml': yaml, 'a b.wav': 'sound', 'other.wav': '', 'mine.js': '' });
  const get = (name) => fetch(`${url}/file?name=${encodeURIComponent(name)}`);
  expect(await (await get('a b.wav')).text()).toBe('sound');
  for (const name of ['other.wav', './mine.js', 'mine.yaml']) expect((await get(name)).status).toBe(400);
});

describeInBrowser('the notebook', () => {
  const open = useBrowser();

  /** Keeps each result that a worker sends. */
  function keepResults() {
    window.results = [];
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        this.addEventListener('message', ({ data }) => data.result && window.results.push(data.result));
      }
    };
  }

  async function visit(url, options = {}) {
    const { page, problems } = await open('', { offline: false, beforeLoad: keepResults, ...options });
    await page.goto(url);
    const settled = () =>
      page.waitForFunction(
        () =>
          document.querySelector('[data-state]') &&
          !document.querySelector('[data-state=running], [aria-busy=true]'),
      );
    await settled();
    const ours = [`request: ${new URL(url).origin}/`, 'request: blob:'];
    return {
      page,
      settled,
      problems: () => problems.filter((problem) => !ours.some((start) => problem.startsWith(start))),
      result: async () => JSON.parse(await page.evaluate(() => JSON.stringify(window.results.at(-1)))),
    };
  }

  it('gives the command’s result, and is edited, pinned, heard, saved and reloaded', async () => {
    const { url, folder } = await served({ 'mine.yaml': YAML });
    const { page, settled, problems, result } = await visit(url);
    const { runs } = (await earbench(['run', 'mine.yaml', '--json'], folder)).json();
    expect((await result()).runs).toEqual(runs);
    const metrics = () => page.innerText('[data-part=metrics]');
    expect(await metrics()).toContain(runs[0].left.attenuationDb.toFixed(1));
    expect(await page.innerText('.status')).toContain('<b>Mine</b>');

    await page.click('[name=pin]');
    await page.getByLabel('Azimuth').press('ArrowRight');
    await page.getByLabel('Canal length').press('ArrowLeft');
    await settled();
    const edited = `${YAML.replace('Deg: 40', 'Deg: 45')}listener: { ear: { lengthMm: 26.5 } }\n`;
    expect(await page.inputValue('textarea')).toBe(edited);
    expect(await page.innerText('[data-part=response] .legend')).toContain('to eardrum (pinned)');
    expect((await page.locator('.choices label').allInnerTexts()).map((text) => text.trim())).toEqual([
      'Desired',
      'hybrid',
      'hybrid (pinned)',
    ]);
    await page.click('[name=play]');
    await page.getByRole('button', { name: 'Pause' }).waitFor();

    const before = await metrics();
    await page.fill('textarea', edited.replace('0.4', 'long'));
    expect(await page.innerText('.wrong')).toBe('durationS: long # short');
    expect(await page.innerText('.problems')).toMatch(/^Line 3 durationS: /);
    expect(await metrics()).toBe(before);
    await page.fill('textarea', edited.replace('type: hybrid', 'module: ./mine.ts'));
    await until(async () =>
      expect(await page.innerText('.problems')).toMatch(/^Line 7 .*cannot run your own code/),
    );

    // Were this run not dropped, the next would wait for hours.
    await page.fill('textarea', edited.replace('0.4', '80000'));
    await page.waitForSelector('.streaming');
    await page.fill('textarea', edited);
    await page.waitForSelector('[data-state=done]');

    await page.reload();
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('[name=save]')]);
    expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
      'mine.yaml',
      edited,
    ]);
    await page.click('[name=revert]');
    expect(await page.inputValue('textarea')).toBe(YAML);

    await page.selectOption('select', 'in-ear');
    await page.getByText('The in-ear player plays its source dry.').waitFor();
    expect(await page.getByLabel('Azimuth').isDisabled()).toBe(true);
    expect(problems()).toEqual([]);
  });

  itWithSox('reads served and picked SOFA, FLAC, Ogg and MP3 files as the command does', async () => {
    const types = ['flac', 'ogg', 'mp3'];
    const yaml = `durationS: 0.2
listener: { head: { sofa: head.sofa } }
sources: [${types.map((type) => `{ role: real, signal: { file: a.${type} }, azimuthDeg: 90 }`)}]`;
    const { url, folder } = await served({
      'mine.yaml': yaml.replace('a.mp3', 'a.ogg'),
      'head.sofa': await sofaFile(),
    });
    for (const type of types)
      execFileSync('sox', `-V0 -R -r 48000 -n -b 16 a.${type} synth 0.3 whitenoise vol 0.1`.split(' '), {
        cwd: folder,
      });
    const { page, settled, problems, result } = await visit(url);
    expect(await page.innerText('.problems')).toBe('');
    await page.fill('textarea', yaml);
    expect(await page.innerText('.problems p')).toContain('a.mp3: the notebook does not have this file');
    await page.setInputFiles('[type=file]', join(folder, 'a.mp3'));
    await settled();
    writeFileSync(join(folder, 'all.yaml'), yaml);
    expect((await result()).runs).toEqual(
      (await earbench(['run', 'all.yaml', '--json'], folder)).json().runs,
    );
    expect(problems()).toEqual([]);
  });

  it('has three guides whose every figure draws and follows its first slider, on a phone', async () => {
    const { url } = await served({});
    const links = [...(await (await fetch(url)).text()).matchAll(/href="(\/guides\/.*?)"/g)];
    expect(links).toHaveLength(3);
    for (const [, path] of links) {
      const { page, settled, problems } = await visit(url + path, { viewport: { width: 390, height: 800 } });
      const drawn = () => page.locator('.drawn:has(canvas) script').allTextContents();
      const before = await drawn();
      const figures = await page.locator('.live').all();
      for (const figure of figures) await figure.locator('input').first().press('ArrowRight');
      await settled();
      expect((await drawn()).map((data, i) => data !== before[i])).toEqual(figures.map(() => true));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
      expect(problems()).toEqual([]);
    }
  });
});
