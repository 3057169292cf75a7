import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { earbench, ROOT, scratch } from '../support/cli.js';
import { folderWith, quickScenario } from '../support/modules.js';
import { csvOf, montecarlo, rowsOf } from '../support/study.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

describe('the tutorial', () => {
  it('lists the example as it is, and gives its figures', async () => {
    const tutorial = read(ROOT, 'docs/own-controller.md');
    expect(tutorial).toContain(`\`\`\`ts\n${read(ROOT, 'examples/fxnlms.ts')}\`\`\``);
    const { code, stderr, json } = await earbench(
      ['run', join(ROOT, 'examples/fxnlms.yaml'), '--json'],
      scratch(),
    );
    expect([code, stderr]).toEqual([0, '']);
    const [left, right] = ['left', 'right'].map((ear) => json().runs[0][ear].attenuationDb.toFixed(0));
    expect(tutorial).toContain(`${left} dB of attenuation in the left ear, and ${right} dB in the right`);
  });
});

const FAULTY = {
  'throws.ts': `import { fail } from './lib/fail';
    export default () => { let blocks = 0; return { process() { if (++blocks > 3) fail(); } }; };`,
  'lib/fail.ts':
    "interface Gone {\n  a: 1;\n}\n\nexport function fail(): never {\n  throw new RangeError('too far');\n}",
  'early.ts': 'type Gone = 1;\n\nexport default (device) =>\n  device.nothing.here;',
  'async.ts': "export default async () => { throw new Error('later'); };",
  'odd.ts': 'export default () => ({ process() { throw { code: 5 }; } });',
  'nan.ts': 'export default () => ({ process(input, drive) { drive[1][0] = NaN; } });',
  'scribbles.ts': `const spoil = (value) => {
      if (value instanceof Float32Array) value.fill(NaN);
      else if (typeof value === 'object') for (const key in value) typeof value[key] === 'number' ? (value[key] = NaN) : spoil(value[key]);
    };
    export default (device) => (spoil(device), { process: (input) => spoil(input) });`,
};

describe('a module in a run', () => {
  it("fails alone, and leaves the others' bytes as they were", async () => {
    const faulty = Object.keys(FAULTY).flatMap((name) => (name.includes('/') ? [] : { module: `./${name}` }));
    const sound = [{ type: 'hybrid' }, { type: 'kalman' }];
    const cwd = folderWith({
      ...FAULTY,
      'all.yaml': quickScenario([...faulty, ...sound]),
      'sound.yaml': quickScenario(sound),
    });
    const [{ code, stdout, stderr }] = await Promise.all(
      ['all', 'sound'].map((name) => earbench(['run', `${name}.yaml`, '--out', name], cwd)),
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/^throws +invalid\nearly +invalid$/m);
    expect(stderr).not.toMatch(/^\s+at /m);
    const { runs } = JSON.parse(read(cwd, 'all/result.json'));
    expect(
      runs.slice(0, 6).map(({ status, failure, divergence }) => [status, (failure ?? divergence)?.cause]),
    ).toEqual([
      ['invalid', 'lib/fail.ts:6 threw in process: RangeError: too far'],
      ['invalid', expect.stringContaining('./early.ts:4 threw while starting: TypeError')],
      ['invalid', expect.stringContaining('must not be async')],
      ['invalid', './odd.ts threw in process: {"code":5}'],
      ['diverged', expect.stringContaining('NaN')],
      ['ok', undefined],
    ]);
    expect(runs.slice(6)).toEqual(JSON.parse(read(cwd, 'sound/result.json')).runs);
    const same = (a, b) => readFileSync(join(cwd, a)).equals(readFileSync(join(cwd, b)));
    for (const { type } of sound) {
      for (const file of readdirSync(join(cwd, 'sound', type)))
        expect(same(`all/${type}/${file}`, `sound/${type}/${file}`), file).toBe(true);
    }
    expect(same('all/scribbles/inner.wav', 'all/odd/inner.wav')).toBe(true);
  });

  it('is bad input if it cannot be loaded, and nothing is written', async () => {
    const cwd = folderWith({
      'mine.ts': '\nconst x = ;',
      's.yaml': 'sources: [{}]\ncontrollers: [{ module: mine.ts }]',
    });
    for (const command of ['run', 'check', 'montecarlo']) {
      const { code, stderr } = await earbench([command, 's.yaml'], cwd);
      expect(code).toBe(2);
      expect(stderr).toMatch(/^error: s.yaml:2: controllers.0.module: .*mine.ts:2: syntax error.*\n$/);
    }
    const missing = await earbench(['run', 's.yaml', '--set', 'controllers.0.module=mine'], cwd);
    expect([missing.code, missing.stderr]).toEqual([2, expect.stringContaining('Did you mean mine.ts?')]);
    expect(existsSync(join(cwd, 'results'))).toBe(false);
  });

  it('keeps the files that it imports from being overwritten', async () => {
    const cwd = folderWith({
      'mine.ts': "import './out/result.json'; export default () => ({ process() {} });",
      'first.yaml': quickScenario([{ type: 'passive' }]),
      's.yaml': quickScenario([{ module: 'mine.ts' }]),
    });
    await earbench(['run', 'first.yaml', '--out', 'out'], cwd);
    const { code, stderr } = await earbench(['run', 's.yaml', '--out', 'out'], cwd);
    expect([code, stderr]).toEqual([2, expect.stringContaining('is an input of this run')]);
  });

  it("loads the compiler only when needed, and leaves a library user's stack traces alone", () => {
    const cwd = folderWith({
      'mine.ts': 'export default () => ({ process() {} });',
      'plain.yaml': quickScenario([{ type: 'passive' }]),
      'own.yaml': quickScenario([{ module: 'mine.ts' }]),
      'use.mjs': `import { createRequire } from 'node:module';
        import { run } from '${pathToFileURL(join(ROOT, 'dist/index.js'))}';
        const traces = Error.prepareStackTrace;
        for (const file of ['plain.yaml', 'own.yaml']) {
          const { runs } = await run(file);
          const loaded = Object.keys(createRequire(import.meta.url).cache).some((path) => /ts-node|typescript/.test(path));
          console.log(runs[0].status, loaded, Error.prepareStackTrace === traces);
        }`,
    });
    expect(execFileSync(process.execPath, ['use.mjs'], { cwd, encoding: 'utf8' })).toBe(
      'ok false true\nok true true\n',
    );
  });
});

describe('a module in a study', () => {
  const files = {
    'mine.ts': `import { Convolver } from 'earbench';
      import { gain } from './gain';
      let runs = 0;
      export default (device, { level }) => {
        console.log('level', level);
        process.stdout.write('written\\n');
        if (level > 2) throw new Error('too loud');
        const filter = new Convolver([gain * level * ++runs]);
        return { process: ({ program, frames }, drive) => filter.process(program[0], drive[0], frames) };
      };`,
    'gain.ts': 'export const gain = 0.1;',
    // `file` is the user's own option, and names no input.
    'study.yaml': quickScenario([{ module: './mine.ts', options: { file: 'none' } }, { type: 'passive' }], {
      vary: { 'controllers.0.options.level': { grid: [1, 2, 3] } },
    }),
  };

  it('gives the same rows on any workers and alone, with reasons, and prints beside the JSON', async () => {
    const cwd = folderWith(files);
    const one = await earbench(montecarlo(6, 'one', '--workers', '1', '--json'), cwd);
    expect(one.json().trials).toBe(6);
    expect(one.stderr.match(/^level \d\nwritten$/gm)).toHaveLength(6);
    await earbench(montecarlo(6, 'two', '--workers', '2'), cwd);
    expect(csvOf(cwd, 'two')).toBe(csvOf(cwd, 'one'));
    const rows = rowsOf(csvOf(cwd, 'one'));
    expect(rows.slice(2, 6).map(({ status }) => status)).toEqual(['ok', 'ok', 'invalid', 'ok']);
    expect(rows[4].reason).toBe('Failed at 0.000 s. ./mine.ts:7 threw while starting: Error: too loud');
    const alone = await earbench(['run', 'study.yaml', '--trial', '5', '--json'], cwd);
    expect(alone.json().runs[0].left.drivePeakDb).toBe(Number(rows[8]['left.drivePeakDb']));
  });

  it('resumes after a move, but not after an imported file has changed', async () => {
    const first = folderWith(files);
    await earbench(montecarlo(1, 'out'), first);
    const cwd = `${first} moved`;
    renameSync(first, cwd);
    const resumed = await earbench(montecarlo(2, 'out', '--resume'), cwd);
    expect([resumed.code, resumed.stderr]).toEqual([0, expect.stringContaining('1 of 2 trials are done')]);
    writeFileSync(join(cwd, 'gain.ts'), 'export const gain = 0.2;');
    const { code, stderr } = await earbench(montecarlo(3, 'out', '--resume'), cwd);
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('./mine.ts, or one that it imports, has changed'),
    ]);
  });
});
