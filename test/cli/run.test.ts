import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { stringify } from 'yaml';
import { decodeAudio } from '../../formats/audio.js';
import { BIN, earbench, scratch, snapshot } from '../support/cli.js';
import { dataFile, describeWithData } from '../support/data.js';
import { delayed, directConvolution, matchDb, noise } from '../support/signals.js';
import { dualMicHeadset, dualMicSource, wav } from '../support/simulate.js';

const SHORT = ['--set', 'durationS=0.3'];
const channelsOf = async (path) => (await decodeAudio(readFileSync(path), path)).channels;

describe('earbench run', () => {
  it.each(['case-1', 'case-2', 'case-3', 'reseating'])(
    'runs the built-in %s without a warning',
    async (name) => {
      const cwd = scratch();
      const { code, stdout, stderr } = await earbench(['run', name], cwd);
      expect(code).toBe(0);
      expect(stderr).not.toContain('warning');
      expect(stdout).toMatch(/ok +left +\d+\.\d dB/);
      expect(stdout).toContain(`Report: results/${name}/report.html`);
      expect(readFileSync(join(cwd, 'results', name, 'report.html'), 'utf8')).toContain('<html');
    },
  );

  it('prints result.json, and gives the same bytes again', async () => {
    const cwd = scratch();
    const { stdout } = await earbench(['run', 'case-3', '--json', '--out', 'a', ...SHORT], cwd);
    await earbench(['run', ...SHORT, 'case-3', '--out', 'b'], cwd);
    expect(stdout).toBe(readFileSync(join(cwd, 'a/result.json'), 'utf8'));
    expect(snapshot(join(cwd, 'a'))).toEqual(snapshot(join(cwd, 'b')));
    for (const signal of ['drive', 'inner', 'outer', 'desired']) {
      expect((await channelsOf(join(cwd, `a/hybrid/${signal}.wav`))).map(({ length }) => length)).toEqual([
        14400, 14400,
      ]);
    }
    expect(readFileSync(join(cwd, 'a/hybrid/learning.csv'), 'utf8')).toMatch(
      /^timeS,left.attenuationDb,right.attenuationDb\n0.005,/,
    );
  });

  it('exits with 3 when an expect fails, and with 0 when a run merely diverges', async () => {
    const args = ['run', 'case-2', ...SHORT, '--set', 'controllers.hybrid.stepSize=1.5'];
    const diverged = await earbench(args, scratch());
    expect([diverged.code, diverged.stderr]).toEqual([
      0,
      expect.stringContaining('warning: hybrid diverged at'),
    ]);
    const expects = ['hybrid.left.attenuationDb.min=5', 'modified.left.attenuationDb.min=5'].flatMap(
      (line) => ['--set', `expect.${line}`],
    );
    const { code, stdout } = await earbench([...args, ...expects], scratch());
    expect(code).toBe(3);
    expect(stdout).toContain('FAIL  hybrid.left.attenuationDb has no value; expected at least 5');
    expect(stdout).toContain('pass  modified.left.attenuationDb is');
  });

  it.each([
    ['sources:\n  - role: virtual\n    azimuth: 40\n', /bad.yaml:3: sources.0.azimuth: .*azimuthDeg/],
    [
      'sources:\n  - signal: { file: gone.wav }\n',
      /bad.yaml:2: sources.0.signal.file: gone.wav: no such file/,
    ],
  ])('refuses %j before writing anything', async (text, message) => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'bad.yaml'), text);
    for (const command of ['run', 'check']) {
      const { code, stdout, stderr } = await earbench([command, 'bad.yaml'], cwd);
      expect([code, stdout]).toEqual([2, '']);
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/\n\s+at /);
    }
    expect(readdirSync(cwd)).toEqual(['bad.yaml']);
  });

  it.each([
    [['run', 'case3'], 'Did you mean case-3?'],
    [['run', 'case-1', '--ouut', 'x'], 'Unknown argument: ouut'],
    [['rn', 'case-1'], 'Did you mean run?'],
    [['run'], 'Not enough non-option arguments'],
  ])('explains %j', async (args, message) => {
    const { code, stderr } = await earbench(args, scratch());
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe('the results folder', () => {
  const run = (cwd, ...args) => earbench(['run', 'case-2', '--out', 'out', ...SHORT, ...args], cwd);

  it("replaces earlier results, and keeps the user's own files", async () => {
    const cwd = scratch();
    await run(cwd);
    writeFileSync(join(cwd, 'out/hybrid/notes.txt'), 'mine');
    expect((await run(cwd, '--set', 'controllers=[{type: fixed}]')).code).toBe(0);
    expect(readdirSync(join(cwd, 'out')).sort()).toEqual([
      '.earbench',
      'fixed',
      'hybrid',
      'report.html',
      'result.json',
    ]);
    expect(readdirSync(join(cwd, 'out/hybrid'))).toEqual(['notes.txt']);
  });

  it('is never a folder that earbench did not write', async () => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'out'));
    writeFileSync(join(cwd, 'out/result.json'), 'thesis');
    const { code, stderr } = await run(cwd);
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('out: holds files that earbench did not write'),
    ]);
    expect(snapshot(join(cwd, 'out'))).toEqual({ 'result.json': btoa('thesis') });
  });

  it('never replaces an input', async () => {
    const cwd = scratch();
    await run(cwd);
    const before = snapshot(join(cwd, 'out'));
    const { code, stderr } = await run(cwd, '--set', 'sources.0.signal={file: out/hybrid/inner.wav}');
    expect([code, stderr]).toEqual([2, expect.stringContaining('inner.wav: is an input of this run')]);
    expect(snapshot(join(cwd, 'out'))).toEqual(before);
  });

  it.each(['SIGINT', 'SIGKILL'])('keeps earlier results whole through %s', async (signal) => {
    const cwd = scratch();
    await run(cwd);
    const before = snapshot(join(cwd, 'out'));
    const child = spawn(process.execPath, [BIN, 'run', 'case-2', '--out', 'out', '--set', 'durationS=600'], {
      cwd,
    });
    await vi.waitUntil(() => readdirSync(join(cwd, 'out')).some((entry) => entry.startsWith('.partial')), {
      timeout: 60_000,
    });
    child.kill(signal);
    await once(child, 'exit');
    expect(snapshot(join(cwd, 'out'))).toMatchObject(before);
    if (signal === 'SIGKILL') await run(cwd);
    expect(snapshot(join(cwd, 'out'))).toEqual(before);
  });
});

describe('earbench init', () => {
  it('lists the scenarios, and copies one that checks, with its schema', async () => {
    const cwd = scratch();
    expect((await earbench(['init'], cwd)).stdout).toMatch(/case-3 +Case III/);
    await earbench(['init', 'case-3'], cwd);
    const schema = /\$schema=(.*)/.exec(readFileSync(join(cwd, 'case-3.yaml'), 'utf8'))[1];
    expect(existsSync(join(cwd, schema))).toBe(true);
    expect((await earbench(['check', 'case-3.yaml'], cwd)).stdout).toContain('case-3.yaml is valid');
  });

  it('leaves an existing file alone', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'case-1.yaml'), 'edited');
    expect((await earbench(['init', 'case-1'], cwd)).code).toBe(2);
    expect(readFileSync(join(cwd, 'case-1.yaml'), 'utf8')).toBe('edited');
  });
});

describeWithData('the attenuation', () => {
  it('follows from drive.wav, the program and the path files alone', async () => {
    const cwd = scratch();
    const program = noise(96000, 7).map((value) => 0.05 * value);
    mkdirSync(join(cwd, 'study'));
    writeFileSync(join(cwd, 'study/program.wav'), wav([program]));
    cpSync(dataFile('dual-mic/driver.wav'), join(cwd, 'study/driver.wav'));
    const scenario = {
      headset: { ...dualMicHeadset, driverToInner: { file: 'driver.wav', channels: [1, 4] } },
      sources: [dualMicSource('virtual', 45, { signal: { file: 'program.wav' } }), dualMicSource('real', 90)],
      controllers: [{ type: 'hybrid' }],
    };
    writeFileSync(join(cwd, 'study/measured.yaml'), stringify(scenario));
    const [run] = (await earbench(['run', 'study/measured.yaml', '--json'], cwd)).json().runs;

    const drive = await channelsOf(join(cwd, 'results/measured/hybrid/drive.wav'));
    const [driver, source] = await Promise.all(
      ['driver', 'source-45'].map((name) => channelsOf(dataFile(`dual-mic/${name}.wav`))),
    );
    for (const [ear, name] of ['left', 'right'].entries()) {
      const desired = directConvolution(delayed(program, run.targetDelaySamples), source[2 + ear]);
      const played = directConvolution(delayed(drive[ear], 512), driver[3 * ear]);
      expect(matchDb(played, desired, 72000)).toBeCloseTo(run[name].attenuationDb, 2);
    }
  });
});
