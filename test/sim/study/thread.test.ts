import { expect, it, vi } from 'vitest';
import work from '../../../sim/node/study/thread.js';

vi.mock('../../../sim/study/run-trial.js', () => ({ runTrial: (given, readFile) => readFile('a.wav') }));

it("hands every trial of a study the very same bytes, and never another study's", async () => {
  const bytesOf = (study, size) =>
    work({ study, given: {}, files: new Map([['a.wav', new SharedArrayBuffer(size)]]) });
  const first = await bytesOf('one', 3);
  expect(await bytesOf('two', 5)).toHaveLength(5);
  expect(await bytesOf('one', 3)).toBe(first);
});
