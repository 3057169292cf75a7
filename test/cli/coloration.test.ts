import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compareMethods } from '../../cli/design/coloration-compare.js';
import { scoreFiles } from '../../cli/design/coloration-score.js';
import { earbench, scratch } from '../support/cli.js';
import { wav } from '../support/simulate.js';

const padded = (start) => Array.from({ length: 512 }, (_, n) => start[n] ?? 0);
const FLAT = padded([0.5]);
/** One pole, which `INVERSE` cancels. */
const DULL = FLAT.map((_, n) => 0.1 * 0.8 ** n);
const INVERSE = [1, -0.8];

function written(files) {
  const folder = scratch();
  return Object.entries(files).map(([name, contents]) => {
    writeFileSync(join(folder, name), contents);
    return join(folder, name);
  });
}

describe('earbench coloration', () => {
  it('scores the good files of a batch, reports the others, and exits 2', async () => {
    const files = written({
      'bad.wav': 'RIFF',
      'two.wav': wav([FLAT, DULL]),
      'silent.wav': wav([padded([])]),
    });
    const [out, report] = ['json', 'html'].map((type) => `${files[1]}.${type}`);
    const { code, stderr, json } = await earbench([
      'coloration',
      '--range',
      '50',
      '16000',
      ...files,
      '--json',
      '--out',
      out,
      '--report',
      report,
    ]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/bad\.wav: [^]*silent\.wav: is silent/);
    const [flat, dull] = json().responses;
    expect(flat).toEqual({ file: files[1], channel: 1, peakDb: 0, notchDb: 0, erbDb: 0, broadbandDb: 0 });
    expect(dull.erbDb).toBeGreaterThan(3);
    expect(JSON.parse(readFileSync(out, 'utf8'))).toEqual(json());
    expect(readFileSync(report, 'utf8')).toContain('Channel 2');
  });

  it('refuses a falling range', async () => {
    const { code, stderr } = await earbench(['coloration', 'a.wav', '--range', '900', '50']);
    expect(code).toBe(2);
    expect(stderr).toContain('--range: found "900 50"');
  });

  it('puts a mono filter on every channel, and a stereo one on each its own', async () => {
    const [file, mono, stereo] = written({
      'ir.wav': wav([DULL, DULL]),
      'mono.txt': padded(INVERSE).join('\n'),
      'stereo.wav': wav([[1, 0], INVERSE]),
    });
    const areFlat = async (filter) =>
      (await scoreFiles({ files: [file], filter })).json.responses.map(({ erbDb }) => erbDb < 0.01);
    expect(await areFlat(mono)).toEqual([true, true]);
    expect(await areFlat(stereo)).toEqual([false, true]);
  });

  it('cuts only the default range to the Nyquist frequency', async () => {
    const files = written({ 'low.wav': wav([DULL], 16000) });
    expect((await scoreFiles({ files })).json).toEqual((await scoreFiles({ files, range: [50, 8000] })).json);
    await expect(scoreFiles({ files, range: [50, 9000] })).rejects.toThrow('holds nothing above 8000 Hz');
  });
});

describe('earbench coloration --compare', () => {
  it('never scores a seating through its own inverse', async () => {
    const files = written({ 'flat.wav': wav([FLAT]), 'dull.wav': wav([DULL]) });
    const { json, page } = await compareMethods({ files });
    const erbsDb = (name) =>
      json.methods.find(({ method }) => method === name).responses.map(({ erbDb }) => erbDb);
    // Each gets the other's inverse, and so the whole difference: nearly, as bands average power.
    const [, differenceDb] = erbsDb('none');
    expect(differenceDb).toBeGreaterThan(3);
    for (const db of erbsDb('speq')) expect(db).toBeCloseTo(differenceDb, 0);
    const markup = await page();
    for (const name of ['no filter', 'robust', 'speq', 'regularized', 'sigma'])
      expect(markup).toContain(`>${name}</text`);
  });

  it('does not take a copy for a second seating', async () => {
    const files = written({ 'a.wav': wav([DULL]), 'b.wav': wav([DULL]) });
    await expect(compareMethods({ files })).rejects.toThrow('found one usable seating');
  });
});
