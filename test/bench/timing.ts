import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const BIN = join(import.meta.dirname, '../../bin/earbench.js');

export const folder = mkdtempSync(join(tmpdir(), 'earbench-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** The shortest time, in seconds, of each job. The jobs take turns, so that a busy moment hits them alike. */
export async function bestTimes(jobs, rounds = 5) {
  const best = jobs.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [k, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      best[k] = Math.min(best[k], (performance.now() - start) / 1000);
    }
  }
  return best;
}

/** Runs the built command, with `sets` as overrides. */
export function command(args, sets = []) {
  const all = [BIN, ...args, ...sets.flatMap((set) => ['--set', set])];
  return execFileSync(process.execPath, all, {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'ignore'],
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
}

export function report(what, ratio, target, detail) {
  const verdict = !target
    ? ''
    : ratio >= (target.min ?? ratio) && ratio <= (target.max ?? ratio)
      ? 'meets'
      : 'MISSES';
  const limit = !target ? '' : target.min === undefined ? `≤ ${target.max}` : `≥ ${target.min}`;
  console.log(
    `${what.padEnd(62)}${ratio.toFixed(2).padStart(8)}  ${`${verdict} ${limit}`.padEnd(14)}${detail}`,
  );
}
