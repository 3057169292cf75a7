// The fixtures were written by the first release, and are never rewritten. Their ratings are a script's.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readCurve } from '../../formats/curve.js';
import { readRig } from '../../hil/rig.js';
import * as library from '../../index.js';
import { earbench, scratch } from '../support/cli.js';
import { flagsOf } from '../support/help.js';
import { serving, testFolder } from '../support/listening.js';

const SAMPLES = join(import.meta.dirname, 'fixtures/version-1');
const text = (...path) => readFileSync(join(...path), 'utf8');
const json = (...path) => JSON.parse(text(...path));

function copy() {
  const folder = scratch();
  cpSync(SAMPLES, folder, { recursive: true });
  return folder;
}

/** A later release may add keys and correct figures, but each key keeps its place and its type. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.map(shapeOf);
  if (typeof value !== 'object' || !value) return expect.toSatisfy((now) => typeof now === typeof value);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shapeOf(inner)]));
}

it('keeps every export and flag', async () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(['Convolver', 'InputError', 'check', 'run']));
  for (const [command, flags] of Object.entries(json(SAMPLES, 'flags.json')))
    expect(await flagsOf(command), command).toEqual(expect.arrayContaining(flags.split(' ')));
});

it('reads a scenario as it did, and replaces its results with ones of the same shape', async () => {
  const [cwd, stored] = [copy(), json(SAMPLES, 'run/result.json')];
  expect((await earbench(['fit', 'run', '--out', 'eq.txt'], cwd)).code).toBe(0);
  expect(text(cwd, 'eq.txt')).toContain('Channel: R');
  expect((await library.check(stored.scenario)).scenario).toMatchObject(stored.scenario);

  const result = (await earbench(['run', 'scenario.yaml', '--out', 'run', '--json'], cwd)).json();
  expect(result.scenario).toMatchObject(stored.scenario);
  expect(result).toMatchObject(shapeOf(stored));
  expect(json(cwd, 'run/.earbench').files).toEqual(
    expect.arrayContaining(json(SAMPLES, 'run/.earbench').files),
  );
});

it('adds trials to a study of another release, and keeps its rows', async () => {
  const cwd = copy();
  const journal = join(cwd, 'study/.trials.jsonl');
  writeFileSync(journal, text(journal).replace('"earbenchVersion":"0.1.0"', '"earbenchVersion":"0.0.1"'));
  const resume = async (trials) =>
    (
      await earbench(`montecarlo study.yaml --out study --resume --json --trials ${trials}`.split(' '), cwd)
    ).json();
  const { warnings, ...result } = await resume(2);
  expect({ ...result, warnings: [] }).toMatchObject(shapeOf(json(SAMPLES, 'study/result.json')));
  expect(warnings).toEqual([expect.stringContaining('started by earbench 0.0.1')]);
  await resume(4);
  const rows = text(cwd, 'study/trials.csv').trim().split('\n');
  expect([rows.length, rows.slice(0, 3)]).toEqual([5, text(SAMPLES, 'study/trials.csv').trim().split('\n')]);
});

it('reads a rig file', async () => {
  expect((await readRig(join(SAMPLES, 'rig.yaml'))).rig).toMatchObject({
    device: 'rig',
    sampleRate: 48000,
    blockSamples: 256,
    outputs: {
      drivers: [1, 2],
      loudspeakers: [{ channel: 3, azimuthDeg: 40, elevationDeg: 10 }],
      loopback: 4,
    },
    inputs: {
      inner: [1, 2],
      outer: [3, 4],
      drum: [5, 6],
      loopback: 7,
      calibration: { inner: ['left.csv', 'right.csv'] },
    },
    maxLevelDb: -12,
  });
});

it('exports a word from its ratings', async () => {
  const cwd = copy();
  expect((await earbench(['learn', 'learn', '--export', 'warm.csv'], cwd)).code).toBe(0);
  // The script liked bass, and disliked treble.
  const { levelDb } = readCurve(readFileSync(join(cwd, 'warm.csv')), 'warm.csv');
  expect(levelDb[0] - levelDb.at(-1)).toBeGreaterThan(3);
});

it('analyzes a listening test, and goes on where a listener stopped', async () => {
  const cwd = testFolder(text(SAMPLES, 'listen/test.yaml'));
  cpSync(join(SAMPLES, 'listen/ratings.jsonl'), join(cwd, 'out/ratings.jsonl'));
  expect((await earbench(['listen', 'test.yaml', '--out', 'out', '--analyze'], cwd)).code).toBe(0);
  expect(text(cwd, 'out/analysis/ratings.csv').match(/^script \d/gm)).toHaveLength(5);
  const { post } = await serving(cwd);
  expect(await (await post('/progress', { listener: 'script 3' })).json()).toMatchObject({ trial: 2 });
});
