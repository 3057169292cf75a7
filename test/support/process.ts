import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { BIN, ROOT, scratch } from './cli.js';

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** Starts a program that is killed when the test ends. `stdout` and `stderr` grow as it writes. */
export function launch(program, args, cwd) {
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const started = {
    stdout: '',
    stderr: '',
    /** The exit code. */
    done: once(child, 'close').then(([code]) => code),
    says: (text) => until(() => expect(started.stdout + started.stderr).toMatch(text)),
    kill: (signal = 'SIGKILL') => (child.kill(signal), started.done),
    signal: (signal) => void child.kill(signal),
  };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (started[name] += text));
  onTestFinished(async () => void (await started.kill()));
  return started;
}

/** Starts the built command, and leaves it running. */
export const start = (args, cwd, bin = BIN) => launch(process.execPath, [bin, ...args], cwd);

/** The command of a copy of the built package, whose version is `version`. */
export function otherVersion(version) {
  const copy = scratch();
  for (const name of ['bin', 'dist', 'scenarios', 'package.json'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  for (const name of readdirSync(join(copy, 'dist/command'))) {
    const path = join(copy, 'dist/command', name);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=^var VERSION = ")[^"]+/m, version));
  }
  return join(copy, 'bin/earbench.js');
}

/** How many trials the unfinished study in `folder` has on disk. */
export function trialsKept(folder) {
  const path = join(folder, '.study.jsonl');
  return existsSync(path) ? Math.max(0, readFileSync(path, 'utf8').split('\n').length - 2) : 0;
}

export const untilKept = (folder, trials) =>
  until(() => expect(trialsKept(folder)).toBeGreaterThanOrEqual(trials));
