import { spawnSync } from 'node:child_process';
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

export const works = (program, ...args) => spawnSync(program, args).status === 0;

export const PRINT_PEAK = [
  '--import',
  `data:text/javascript,process.on('exit', () => console.error('peak KiB', process.resourceUsage().maxRSS))`,
];
export const peakMiBIn = (stderr) => Number([...stderr.matchAll(/peak KiB (\d+)/g)].at(-1)?.[1]) / 1024;

/** Node compiles and collects garbage on other cores, if it may. Only Linux can forbid that. */
const ONE_CORE = works('taskset', '-c', '0', 'true') ? ['taskset', '-c', '0'] : [];

export function node(args, { oneCore = false } = {}) {
  const [program, ...rest] = [...(oneCore ? ONE_CORE : []), process.execPath, ...args];
  // Extra certificates double the start-up of bare Node, which would flatter every ratio to it.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const { status, stdout, stderr } = spawnSync(program, rest, {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${args.join(' ')}: ${stderr}`);
  return { stdout, peakMiB: peakMiBIn(stderr) };
}

/** Runs the built command, with `sets` as overrides. */
export function command(args, sets = [], { oneCore = false, peak = false } = {}) {
  return node([...(peak ? PRINT_PEAK : []), BIN, ...args, ...sets.flatMap((set) => ['--set', set])], {
    oneCore,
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
