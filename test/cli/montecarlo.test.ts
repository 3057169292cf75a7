import { execFile } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { BIN, earbench, scratch } from '../support/cli.js';
import { start, trialsKept, untilKept } from '../support/process.js';
import { wav } from '../support/simulate.js';
import { csvOf, montecarlo, rowsOf, studyFolder } from '../support/study.js';

/** So many that the study is still running whenever a test stops it. */
const ENDLESS = 2000;

async function interrupted(cwd, out, trials, signal) {
  const study = start(montecarlo(ENDLESS, out, '--workers', '1'), cwd);
  await untilKept(join(cwd, out), trials);
  return { code: await study.kill(signal), stderr: study.stderr };
}

describe('earbench montecarlo', () => {
  it('gives the same trials.csv with 1 worker, with 2, and after kills', async () => {
    const cwd = studyFolder();
    expect(await interrupted(cwd, 'resumed', 2, 'SIGINT')).toEqual({
      code: 130,
      stderr: expect.stringMatching(/Interrupted. \d+ of 2000 trials are kept/),
    });
    await interrupted(cwd, 'resumed', trialsKept(join(cwd, 'resumed')) + 2, 'SIGKILL');
    const kept = trialsKept(join(cwd, 'resumed'));
    appendFileSync(join(cwd, 'resumed/.study.jsonl'), '{"files":[],"record":{"tri');

    const trials = 4 * Math.ceil(kept / 4) + 8;
    const resumed = await earbench(montecarlo(trials, 'resumed', '--workers', '2'), cwd);
    expect(resumed.stderr).toContain(`Resuming the study in resumed: ${kept} of ${trials} trials are done.`);
    await earbench(montecarlo(trials, 'one', '--workers', '1'), cwd);
    await earbench(montecarlo(trials, 'two', '--workers', '2'), cwd);
    expect(rowsOf(csvOf(cwd, 'one'))).toHaveLength(2 * trials);
    expect(csvOf(cwd, 'two')).toBe(csvOf(cwd, 'one'));
    expect(csvOf(cwd, 'resumed')).toBe(csvOf(cwd, 'one'));
    expect(readdirSync(join(cwd, 'resumed'))).toEqual(readdirSync(join(cwd, 'one')));
  });

  it('makes a row of a trial that fails, prints result.json, and exits with 3 only for an expect', async () => {
    const cwd = studyFolder();
    const { code, stdout } = await earbench(['montecarlo', 'study.yaml', '--json'], cwd);
    expect(code).toBe(0);
    expect(stdout).toBe(readFileSync(join(cwd, 'results/study.montecarlo/result.json'), 'utf8'));
    expect(readFileSync(join(cwd, 'results/study.montecarlo/report.html'), 'utf8')).toContain('<html');
    const csv = csvOf(cwd, 'results/study.montecarlo');
    expect(csv).toMatch(
      /^trial,id,status,sources.0.azimuthDeg,.*,latencySamples,left.attenuationDb,.*,reason\n/,
    );
    const rows = rowsOf(csv);
    expect(rows.map(({ status }) => status)).toEqual([...Array(6).fill('ok'), 'failed', 'failed']);
    expect(rows[7]).toMatchObject({
      trial: '4',
      id: 'passive',
      reason: expect.stringContaining('found channel 2'),
    });

    const limit = ['--set', 'expect.modified.left.attenuationDb.min=-100'];
    expect((await earbench(montecarlo(3, 'met', ...limit), cwd)).code).toBe(0);
    expect((await earbench(montecarlo(4, 'missed', ...limit), cwd)).code).toBe(3);
  });

  it("prints a command that repeats a trial with the study's figures", async () => {
    const cwd = studyFolder();
    const sets = ['--set', "name=Jo's $HOME (1)", '--set', 'room={rt60S: 0.05}'];
    const { worstTrials } = (await earbench(montecarlo(3, 'study', '--json', ...sets), cwd)).json();
    const { trial, command } = worstTrials[0];
    const script = `earbench() { "${process.execPath}" "${BIN}" "$@"; }; ${command} --json`;
    const { scenario, runs } = JSON.parse((await promisify(execFile)('sh', ['-c', script], { cwd })).stdout);

    const row = rowsOf(csvOf(cwd, 'study'))[2 * (trial - 1)];
    expect(scenario).toMatchObject({
      name: `Jo's $HOME (1), trial ${trial}`,
      latencySamples: +row.latencySamples,
    });
    expect(runs[0].right.attenuationDb).toBeGreaterThan(0);
    for (const [name, value] of Object.entries(runs[0].right)) expect(+row[`right.${name}`]).toBe(value);
    expect(existsSync(join(cwd, `results/study.trial-${trial}/modified/inner.wav`))).toBe(true);
  });

  it('varies the seed alone without vary', async () => {
    const cwd = studyFolder({ durationS: 0.2, sources: [{}] });
    await earbench(montecarlo(3, 'out'), cwd);
    expect(new Set(rowsOf(csvOf(cwd, 'out')).map((row) => row['left.attenuationDb'])).size).toBe(3);
  });

  it('guards an unfinished study, and the results before it', async () => {
    const cwd = studyFolder();
    await earbench(montecarlo(2, 'out'), cwd);
    const earlier = csvOf(cwd, 'out');
    const refusal = async (args, message) => {
      const refused = start(args, cwd);
      expect([await refused.done, refused.stderr]).toEqual([2, expect.stringMatching(message)]);
    };

    const study = start(montecarlo(ENDLESS, 'out', '--workers', '1'), cwd);
    await untilKept(join(cwd, 'out'), 1);
    study.signal('SIGSTOP');
    await refusal(montecarlo(4, 'out', '--restart'), /another earbench is working in this folder/);
    await study.kill();

    const journal = readFileSync(join(cwd, 'out/.study.jsonl'), 'utf8');
    await refusal(['run', 'study.yaml', '--out', 'out'], /holds an unfinished study/);
    await refusal(
      montecarlo(4, 'out', '--set', 'durationS=0.3'),
      /changed since, at durationS\. .*--restart.*--out/,
    );
    cpSync(join(cwd, 'out'), join(cwd, 'later'), { recursive: true });
    writeFileSync(join(cwd, 'later/.study.jsonl'), journal.replace('"version":1', '"version":2'));
    await refusal(montecarlo(4, 'later'), /started by earbench .* \(journal version 2\)/);
    for (const name of ['a.wav', 'b.wav']) writeFileSync(join(cwd, name), wav([[0.1, -0.1, 0.2]]));
    await refusal(montecarlo(4, 'out', '--resume'), /the file [ab].wav has changed/);
    expect(readFileSync(join(cwd, 'out/.study.jsonl'), 'utf8')).toBe(journal);
    expect(csvOf(cwd, 'out')).toBe(earlier);

    expect((await earbench(montecarlo(1, 'out', '--restart'), cwd)).code).toBe(0);
    expect(rowsOf(csvOf(cwd, 'out'))).toHaveLength(2);
    expect((await earbench(['run', 'study.yaml', '--out', 'out'], cwd)).code).toBe(0);
    expect(readdirSync(join(cwd, 'out')).filter((name) => /trials|study/.test(name))).toEqual([]);
  });

  it('takes up a finished study only with --resume', async () => {
    const cwd = studyFolder();
    await earbench(montecarlo(2, 'out'), cwd);
    const first = csvOf(cwd, 'out');
    expect((await earbench(montecarlo(4, 'out', '--resume'), cwd)).stderr).toContain(
      '2 of 4 trials are done',
    );
    expect(rowsOf(csvOf(cwd, 'out'))).toHaveLength(8);
    await earbench(montecarlo(2, 'out', '--resume'), cwd);
    expect(csvOf(cwd, 'out')).toBe(first);
    expect((await earbench(montecarlo(2, 'out', '--resume', '--set', 'seed=2'), cwd)).code).toBe(2);
    expect((await earbench(montecarlo(2, 'out', '--set', 'seed=2'), cwd)).code).toBe(0);
    expect(csvOf(cwd, 'out')).not.toBe(first);
  });

  it.each([
    [['--trials', '0'], '--trials: found "0", expected a whole number from 1'],
    [['--workers', 'two'], '--workers: found "two"'],
    [['--resume', '--restart'], 'mutually exclusive'],
    [['--set', 'vary.durationS={uniform: [-1, 0]}'], 'trial 1 draws'],
    [['--out', '.'], 'holds files that earbench did not write'],
    [['redis://:secret@host'], 'redis://***@host'],
  ])('refuses %j, and writes nothing', async (args, message) => {
    const cwd = studyFolder();
    const { code, stderr } = await earbench(['montecarlo', 'study.yaml', ...args], cwd);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(readdirSync(cwd)).toEqual(['a.wav', 'b.wav', 'study.yaml']);
  });

  it('has its draws validated by check', async () => {
    expect((await earbench(['check', 'azimuth-sweep'], scratch())).code).toBe(0);
    const set = 'vary.sources.0.azimuthDeg.grid.to=400';
    const { code, stderr } = await earbench(['check', 'azimuth-sweep', '--set', set], scratch());
    expect([code, stderr]).toEqual([2, expect.stringContaining('trial 38 draws 375')]);
  });
});
