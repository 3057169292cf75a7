import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { queueAddress } from '../../../sim/node/queue/address.js';
import { readLines, writeLines } from '../../../sim/node/lines.js';
import { TrialPool } from '../../../sim/node/study/pool.js';
import { inOrder } from '../../../sim/study/in-order.js';
import { trialsCsv } from '../../../sim/study/trials-csv.js';
import { scratch } from '../../support/cli.js';

describe('inOrder', () => {
  it('keeps results in order, and bounds the work while one item is stuck', async () => {
    const kept = [];
    let [running, most, started, release] = [0, 0, 0, undefined];
    const all = inOrder(5, 2004, {
      capacity: () => 3,
      async start(item) {
        started++;
        most = Math.max(most, ++running);
        await (item === 6 ? new Promise((resolve) => (release = resolve)) : turn());
        running--;
        return item;
      },
      keep: (item) => kept.push(item),
    });
    for (let k = 0; k < 3000; k++) await turn();
    expect(kept).toEqual([5]);
    expect(started).toBeGreaterThan(30);
    expect(started).toBeLessThan(300);
    release();
    await all;
    expect(kept).toEqual(Array.from({ length: 2000 }, (_, k) => k + 5));
    expect(most).toBe(3);
  });

  it('ends at an error, with what came before it kept', async () => {
    const kept = [];
    const start = async (item) => (item === 3 ? Promise.reject(new Error('gone')) : item);
    await expect(
      inOrder(1, 9, { capacity: () => 2, start, keep: (item) => kept.push(item) }),
    ).rejects.toThrow('gone');
    expect(kept).toEqual([1, 2]);
  });
});

it('fails the trial of a thread that dies, and no other', async () => {
  const file = join(scratch(), 'thread.mjs');
  writeFileSync(
    file,
    `export default ({ given }) => given === 2 ? process.exit(7) : { runs: [], warnings: [given] };`,
  );
  const pool = new TrialPool(1, file);
  onTestFinished(() => pool.close());
  const outcomes = await Promise.all(
    [1, 2, 3].map((given) => pool.run({ study: 's', given, files: new Map() })),
  );
  expect(outcomes).toEqual([
    { runs: [], warnings: [1] },
    { failure: expect.stringMatching(/crashed.*7/) },
    { runs: [], warnings: [3] },
  ]);
});

it('reads back lines of any length, but not a torn one', () => {
  const file = join(scratch(), 'lines');
  const lines = ['a', '', 'é'.repeat(200_001), ...Array.from({ length: 9000 }, (_, k) => `línea ${k}`)];
  writeLines(file, [...lines.map((line) => `${line}\n`), 'torn']);
  const read = [...readLines(file)];
  expect(read.map(({ text }) => text)).toEqual(lines);
  expect(read.at(-1).end).toBe(readFileSync(file).length - 'torn'.length);
});

it('writes a row for each trial and controller, in which text stays text', () => {
  const run = {
    id: '=a',
    status: 'ok',
    left: { attenuationDb: -1.5 },
    right: { attenuationDb: 2 },
    profiles: {},
  };
  const failed = { ...run, status: 'failed', reason: 'one,\ntwo', left: {}, right: {} };
  const records = [
    { trial: 1, values: { room: null, x: -3 }, runs: [failed], warnings: [] },
    { trial: 2, values: { room: { sofa: 'a' } }, runs: [run], warnings: [] },
  ];
  expect([...trialsCsv(['room', 'x'], () => records)]).toEqual([
    'trial,id,status,room,x,left.attenuationDb,right.attenuationDb,reason\n',
    `1,'=a,failed,null,-3,,,"one, two"\n`,
    `2,'=a,ok,"{""sofa"":""a""}",,-1.5,2,\n`,
  ]);
});

describe("a queue's address", () => {
  it('is shown without its password', () => {
    expect(queueAddress('rediss://me:p%2Fw@[::1]:7000/2')).toEqual({
      shown: 'rediss://[::1]:7000/2',
      options: { host: '::1', port: 7000, db: 2, username: 'me', password: 'p/w', tls: {} },
    });
  });

  it.each(['', 'secret:6379', 'http://:secret@host', 'redis://me:12/secret@host', 'redis://:sec#ret@host'])(
    'is refused, and not repeated, if it is %j',
    (text) => expect(() => queueAddress(text)).toThrow(/^--queue: expected redis:(?!.*sec)/),
  );
});
