import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readExcerpt } from '../../cli/pages/learn-audio.js';
import { Journal } from '../../cli/pages/learn-journal.js';
import { levelAt } from '../../dsp/bands.js';
import { Random } from '../../dsp/random.js';
import { peak } from '../../dsp/samples.js';
import { correlation } from '../../dsp/statistics.js';
import { readCurve } from '../../formats/curve.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { describeInBrowser, useBrowser } from '../support/browser.js';
import { earbench, scratch } from '../support/cli.js';
import { start, until } from '../support/process.js';

const BASS = Float64Array.from({ length: 40 }, (_, k) => -k);
const warmth = (probe) => Math.round(20 * correlation(Float64Array.from(probe), BASS)) / 20;

function writeNoise(path, { sampleRate = 44100, seconds = 0.4, silentS = 0, gain = 0.2 } = {}) {
  const samples = new Float32Array(sampleRate * (silentS + seconds));
  new Random(1, 'noise').addNoise(samples.subarray(sampleRate * silentS), gain);
  writeFileSync(path, encodeWav({ sampleRate, channels: [samples] }));
  return path;
}

async function serve(folder, word = 'warm') {
  const server = start(['learn', 'a.wav', '--word', word, '--out', 'session'], folder);
  await server.says(/http:\S+ /);
  const [url] = /http:\S+/.exec(server.stdout);
  const state = async () => (await fetch(`${url}/state`)).json();
  const post = async (body) =>
    (await fetch(`${url}/answer`, { method: 'POST', body: JSON.stringify(body) })).json();
  return { url, state, post, kill: server.kill };
}

it('keeps each rating once, through a kill and a torn line, and exports a target for in-ear', async () => {
  const folder = scratch();
  const journal = join(folder, 'session/ratings.jsonl');
  writeNoise(join(folder, 'a.wav'));
  writeNoise(join(folder, 'b.wav'), { seconds: 0.3 });
  let server = await serve(folder);
  let state = await server.state();
  const { id } = state;
  const rate = async () =>
    (state = await server.post({ id, trial: state.rated + 1, rating: warmth(state.probe) }));
  for (let n = 0; n < 3; n++) await rate();
  for (const trial of [1, 3, 5]) expect(await server.post({ id, trial, rating: 1 })).toEqual(state);
  expect((await server.post({ id, trial: 4, rating: 2 })).error).toContain('from -1 to 1');
  expect((await server.post({ id: 'old', trial: 4, rating: 1 })).error).toContain('another session');
  await server.kill();
  appendFileSync(journal, '{"trial":4,"rat');

  const refusal = async (args) => {
    const { code, stderr } = await earbench(['learn', ...args.split(' ')], folder);
    expect(code).toBe(2);
    return stderr;
  };
  expect(await refusal('a.wav --word dark --out session')).toContain('the word "warm", not "dark"');
  expect(await refusal('b.wav --word warm --out session')).toContain('other audio');
  expect(await refusal('a.wav --word warm --out .')).toContain('holds other files');

  server = await serve(folder);
  expect(await server.state()).toEqual(state);
  while (state.probe) await rate();
  expect(state.rated).toBe(15);
  const [header, ...lines] = readFileSync(journal, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([header.version, lines.length]).toEqual([1, 15]);

  expect(await refusal('session --export a.wav')).toContain('is an input');
  await earbench(['learn', 'session', '--export', 'warm.csv'], folder);
  const { frequencyHz, levelDb } = readCurve(readFileSync(join(folder, 'warm.csv')), 'warm.csv');
  const table = Array.from(frequencyHz, (hz, k) => [hz, levelDb[k]]);
  expect(levelAt(table, 100) - levelAt(table, 10000)).toBeGreaterThan(6);
});

it.each([
  ['notes', ':1: earbench learn did not write this'],
  ['{"earbench":"learn","version":2}\n', ':1: found version 2'],
])('refuses the journal %j', async (text, message) => {
  const folder = join(scratch(), 'session');
  mkdirSync(folder);
  writeFileSync(join(folder, 'ratings.jsonl'), text);
  await expect(Journal.read(folder)).rejects.toThrow(message);
});

it('takes five seconds from the first sound, at 48 kHz, and refuses silence', async () => {
  const path = join(scratch(), 'a.wav');
  const { channels, warnings } = await readExcerpt(
    writeNoise(path, { sampleRate: 8000, silentS: 10, seconds: 20 }),
    0,
  );
  expect(channels[0]).toHaveLength(240000);
  expect(peak(channels[0].subarray(0, 4800))).toBeGreaterThan(0.2);
  expect(warnings.join()).toContain('no sound above 4000 Hz');
  await expect(readExcerpt(path, 31)).rejects.toThrow('ends at 30.0 s');
  await expect(readExcerpt(writeNoise(path, { gain: 0 }), 0)).rejects.toThrow('is silent');
});

describeInBrowser('the page', () => {
  const visit = useBrowser();

  it('learns a word by keyboard, plays it and exports it', async () => {
    const folder = scratch();
    writeNoise(join(folder, 'a.wav'));
    const word = '<i>warm';
    const server = await serve(folder, word);
    const beforeLoad = () => {
      const { connect } = AudioNode.prototype;
      AudioNode.prototype.connect = function (to) {
        if (to instanceof AudioDestinationNode)
          connect.call(this, (window.tap = new AnalyserNode(this.context)));
        return connect.call(this, to);
      };
    };
    const { page, problems } = await visit('', { offline: false, beforeLoad });
    await page.goto(server.url);
    await page.getByText('Sound 1 of').waitFor();
    expect(await page.isDisabled('#next')).toBe(true);
    await page.keyboard.press('Enter');
    for (let state; (state = await server.state()).probe;) {
      await page.fill('#rating', String(warmth(state.probe)));
      await page.keyboard.press('Enter');
      await page
        .getByText(state.rated < 14 ? `Sound ${state.rated + 2} of` : `Learned “${word}” from 15`)
        .waitFor();
    }

    const heard = () =>
      page.evaluate(() => {
        const [levels, samples] = [new Float32Array(1024), new Float32Array(2048)];
        window.tap.smoothingTimeConstant = 0;
        window.tap.getFloatFrequencyData(levels);
        window.tap.getFloatTimeDomainData(samples);
        const around = (bin) => levels.slice(bin, bin + 10).reduce((a, b) => a + b) / 10;
        return { tiltDb: around(3) - around(400), peak: Math.max(...samples.map(Math.abs)) };
      });
    for (const amountDb of [20, -20]) {
      await page.fill('#amount', String(amountDb));
      await until(async () => {
        const { tiltDb, peak } = await heard();
        expect(tiltDb / amountDb).toBeGreaterThan(1);
        expect(peak).toBeGreaterThan(0.01);
        expect(peak).toBeLessThan(0.18);
      });
    }

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Download at').click(),
    ]);
    expect(download.suggestedFilename()).toMatch(/^i-warm.*\.txt$/);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^Preamp: -\d/);
    await page.fill('#verdict', '0.75');
    await page.click('#judge button');
    await page.getByText('Saved with your ratings').waitFor();
    await page.reload();
    await page.getByText('Saved with your ratings').waitFor();
    expect(await page.locator('i').count()).toBe(0);
    await page.click('#more');
    await page.getByText('Sound 16 of').waitFor();
    expect(problems.filter((problem) => !problem.startsWith(`request: ${server.url}`))).toEqual([]);
  });
});
