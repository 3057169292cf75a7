import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Random } from '../../dsp/random.js';
import { decodeAudio } from '../../formats/audio.js';
import { cupIsolation, seatCup } from '../../models/cup.js';
import { dataFile, describeWithData } from '../support/data.js';
import { gainDb, matchDb, median } from '../support/signals.js';

const seated = (type, seed) => seatCup(type, -25, new Random(seed, 'cup'), 48000);
const within = (value, low, high) =>
  expect(Math.abs(value - (low + high) / 2)).toBeLessThanOrEqual((high - low) / 2 + 0.2);

it('isolates as Ranjan and Gan report', () => {
  const [open, closed] = ['open', 'closed'].map((type) => cupIsolation(type, 48000));
  for (const hz of [100, 500, 1200]) {
    within(gainDb(open, hz), -1, 0);
    within(gainDb(closed, hz), -15, -10);
  }
  for (const hz of [5000, 10000, 15000]) {
    within(gainDb(open, hz), -15, -10);
    within(gainDb(closed, hz), -30, -25);
  }
});

it('leaks to the outer microphone by leakDb, and less in the bass', () => {
  const { toInner, toOuter } = seated('open', 1);
  expect(gainDb(toOuter, 3000) - gainDb(toInner, 3000)).toBeCloseTo(-25, 0.5);
  expect(gainDb(toOuter, 60) - gainDb(toInner, 60)).toBeLessThan(-40);
});

describeWithData('reseating', () => {
  const typicalChangeDb = (responses) =>
    median(responses.slice(1).map((response, k) => matchDb(response, responses[k])));
  const passes = Array.from({ length: 10 }, (_, k) => k + 1);

  it('changes a modeled open cup about as much as it does a K601', async () => {
    const read = (pass) =>
      decodeAudio(readFileSync(dataFile(`headphones/K601/pass${String(pass).padStart(2, '0')}.wav`)), 'K601');
    const measured = (await Promise.all(passes.map(read))).map(({ channels }) => channels[0]);
    const modeled = passes.map((seed) => seated('open', seed).toInner);
    expect(Math.abs(typicalChangeDb(modeled) - typicalChangeDb(measured))).toBeLessThan(5);
  });
});
