import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { BIN, earbench, scratch, snapshot } from '../support/cli.js';
import { noise } from '../support/signals.js';
import { wav } from '../support/simulate.js';

const SCENARIO =
  'durationS: 0.3\ncalibration: { sweepS: 0.1 }\nsources: [{}]\ncontrollers: [{ type: fixed }]\n';
const WRITERS = [
  'run a.yaml --out out',
  'stimulus sweep --duration 1 --out out/a.wav',
  'invert ir.wav --out out/a.wav',
  'apply ir.wav sound.wav --out out',
];
const STUDY = 'montecarlo a.yaml --trials 2 --workers 1 --out out';

/** A folder with inputs, and the results of `command`. */
async function after(command) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'a.yaml'), SCENARIO);
  writeFileSync(join(cwd, 'ir.wav'), wav([[1, 0.5, 0.1, 0]]));
  writeFileSync(join(cwd, 'sound.wav'), wav([noise(20000).map((value) => value / 20)]));
  expect((await earbench(command.split(' '), cwd)).code).toBe(0);
  return { cwd, before: snapshot(join(cwd, 'out')) };
}

/** Runs a shell line in which `"$@"` is the command. */
const within = (line, command, cwd) =>
  spawnSync('bash', ['-c', line, 'bash', process.execPath, BIN, ...command.split(' ')], {
    cwd,
    encoding: 'utf8',
  });

describe.skipIf(process.platform === 'win32')('earlier results stay whole', () => {
  // A limit on file size fails a write part-way, as a full disk does, and needs no privileges.
  const FULL = 'ulimit -f 8; exec "$@"';

  it.each(WRITERS)('when the disk fills up under %s', async (command) => {
    const { cwd, before } = await after(command);
    const { status, stderr } = within(FULL, command, cwd);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/out\b.*: cannot be written: /)]);
    expect(snapshot(join(cwd, 'out'))).toEqual(before);
  });

  it('when the disk fills up under a study, which then goes on from its trials', async () => {
    const { cwd, before } = await after(STUDY);
    expect(within(FULL, STUDY, cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot be written'),
    });
    expect(snapshot(join(cwd, 'out'))).toMatchObject(before);
    expect((await earbench(STUDY.split(' '), cwd)).stderr).toContain('2 of 2 trials are done');
    expect(snapshot(join(cwd, 'out'))).toEqual(before);
  });

  it.each([...WRITERS, STUDY])('in a read-only folder, under %s', async (command) => {
    const { cwd, before } = await after(command);
    chmodSync(join(cwd, 'out'), 0o555);
    onTestFinished(() => chmodSync(join(cwd, 'out'), 0o755));
    // Root writes anywhere, unless it gives that up.
    const plainly = process.getuid() === 0 ? 'setpriv --bounding-set -dac_override' : '';
    const { status, stderr } = within(`exec ${plainly} "$@"`, command, cwd);
    expect([status, stderr]).toEqual([2, expect.stringContaining('no permission to write there')]);
    expect(snapshot(join(cwd, 'out'))).toEqual(before);
  });

  it('and new ones are written, when the reader of the output has gone', async () => {
    const { cwd, before } = await after(WRITERS[0]);
    const { stdout } = within('"$@" 2>&1 | true; echo ${PIPESTATUS[0]}', 'run a.yaml --json --out new', cwd);
    expect([stdout, snapshot(join(cwd, 'new'))]).toEqual(['0\n', before]);
  });

  it('and init leaves no part of a scenario', () => {
    const cwd = scratch();
    expect(within('ulimit -f 1; exec "$@"', 'init case-3', cwd).status).toBe(2);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

it('refuses at once a run that the disk cannot hold', async ({ skip }) => {
  const cwd = scratch();
  const controllers = Array.from({ length: 64 }, (_, k) => ({ type: 'passive', id: `p${k}` }));
  const scenario = { sampleRate: 192000, durationS: 86400, sources: [{ role: 'real' }], controllers };
  writeFileSync(join(cwd, 'a.yaml'), JSON.stringify(scenario));
  const { bavail, bsize } = statfsSync(cwd);
  skip(bavail * bsize > 25e12, 'this disk can hold it');
  const { code, stderr } = await earbench(['run', 'a.yaml'], cwd);
  // 64 controllers, 3 files, 8 bytes a frame.
  expect([code, stderr]).toEqual([2, expect.stringContaining('need at least 25480.4 GB')]);
  expect(readdirSync(cwd)).toEqual(['a.yaml']);
});
