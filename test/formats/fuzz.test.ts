// The readers that have no fuzz test beside their other tests.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Journal } from '../../cli/pages/learn-journal.js';
import { decodeAudio } from '../../formats/audio.js';
import { describeFile } from '../../formats/describe.js';
import { readDescriptors } from '../../formats/descriptors.js';
import { InputError } from '../../formats/input-error.js';
import { readSofa } from '../../formats/sofa.js';
import { readTextResponse } from '../../formats/text-response.js';
import { readRig } from '../../hil/rig.js';
import { loadTest } from '../../sim/node/listening/load-test.js';
import { readRatings } from '../../sim/node/listening/ratings-file.js';
import { readScenario } from '../../sim/scenario/read.js';
import { damaged, notFinite, seeded } from '../support/arbitrary.js';
import { scratch } from '../support/cli.js';
import { itWithSox } from '../support/sox.js';
import { sofaFile } from './sofa-fixtures.js';

const SAMPLES = join(import.meta.dirname, '../compatibility/fixtures/version-1');
const sample = (name) => readFileSync(join(SAMPLES, name), 'utf8');
const PIECES = [
  ...'\n\n\t ,.:"\'#&*-=[]{}e0159\0',
  '',
  '1e999',
  'null',
  'true',
  '[]',
  '{}',
  '__proto__',
  '<<: ',
];

async function survives(inputs, runs, read) {
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      expect(notFinite(await read(input))).toEqual([]);
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof InputError) || /undefined|\[object/.test(error.message)) throw error;
      outcomes.add('refused');
    }
  });
  await fc.assert(property, seeded(runs));
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
}

/** Bytes changed, most of them in the header, and perhaps the end cut off. */
const mangled = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.oneof(fc.nat(64), fc.nat(bytes.length - 1)), fc.nat(255)), { maxLength: 3 }),
      fc.option(fc.nat(bytes.length), { freq: 2, nil: undefined }),
    )
    .map(([edits, end]) =>
      edits
        .reduce((copy, [at, byte]) => copy.fill(byte, at, at + 1), Uint8Array.from(bytes))
        .subarray(0, end),
    );

/** Reads through a file named `name` in a folder of its own. */
function onDisk(name, read) {
  const folder = scratch();
  return (bytes) => (writeFileSync(join(folder, name), bytes), read(join(folder, name), folder));
}

it('reads or refuses any damaged scenario, and any override', async () => {
  const text = sample('scenario.yaml');
  await survives(
    damaged(text + sample('study.yaml').replace(/^[^]*?(?=vary)/, ''), PIECES),
    400,
    (bytes) => readScenario(Buffer.from(bytes).toString(), 'f').value,
  );
  await survives(
    damaged('sources.0.signal={file: a.wav}', PIECES),
    400,
    (bytes) => readScenario('sources: [{}]', 'f', [Buffer.from(bytes).toString()]).value,
  );
});

it('reads or refuses any damaged rig or listening test', async () => {
  await survives(
    damaged(sample('rig.yaml'), PIECES),
    400,
    onDisk('f', async (path) => (await readRig(path)).rig),
  );
  await survives(
    damaged(sample('listen/test.yaml'), PIECES),
    400,
    onDisk('f', async (path) => (await loadTest(path)).design),
  );
});

it('reads or refuses any damaged ratings', async () => {
  const test = await loadTest(join(SAMPLES, 'listen/test.yaml'));
  const readers = {
    learn: (_, folder) => Journal.read(folder),
    listen: (_, folder) => readRatings(folder, test),
  };
  for (const [kind, read] of Object.entries(readers))
    await survives(damaged(sample(`${kind}/ratings.jsonl`), PIECES), 500, onDisk('ratings.jsonl', read));
});

it('reads or refuses any damaged list of numbers', async () => {
  const response = damaged('* Impulse\n1\n-0.5\n2.5e-1\n0\n', PIECES);
  await survives(response, 1000, (bytes) => readTextResponse(bytes, 'f'));
  await survives(response, 1000, (bytes) => describeFile(bytes, 'f'));
  const row = `warm,${Array.from({ length: 40 }, (_, k) => k / 10)}\n`;
  await survives(damaged(row + row, PIECES), 1000, (bytes) => readDescriptors(bytes, 'f'));
});

it('reads or refuses any damaged SOFA file', async () => {
  await survives(mangled(await sofaFile()), 200, async (bytes) => {
    const sofa = await readSofa(bytes, 'f');
    return [sofa, sofa.response(0)];
  });
});

itWithSox.each(['flac', 'ogg', 'mp3'])('reads or refuses any damaged %s file', async (type) => {
  const path = join(scratch(), `a.${type}`);
  execFileSync('sox', [
    '-V0',
    '-R',
    '-r',
    '44100',
    '-n',
    '-b',
    '16',
    path,
    'synth',
    '0.1',
    'pinknoise',
    'vol',
    '0.2',
  ]);
  await survives(mangled(readFileSync(path)), 60, (bytes) => decodeAudio(bytes, 'f'));
});
