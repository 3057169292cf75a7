import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { ROOT, scratch } from './support/cli.js';
import { start } from './support/process.js';

const exec = promisify(execFile);

const PROGRAM = `
import { InputError, run, type Result } from 'earbench';
const result: Result = await run({ durationS: 0.5, sources: [{ role: 'real' }], headset: { type: 'closed' } });
// @ts-expect-error: the types know the keys
const refused = await run({ sourcs: [] }).catch((error: unknown) => error instanceof InputError);
console.log(result.runs[0].left.insertionLossLowDb! > 10, refused);
`;

function copyOfCheckout() {
  const copy = scratch();
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) => !/^\/(node_modules|\.git|results)$/.test(path.slice(ROOT.length)),
  });
  return copy;
}

/** Packing runs the build, which must not rewrite dist/ under the other tests: pack a copy without scripts. */
async function tarball() {
  const cwd = copyOfCheckout();
  await exec('npm', ['pkg', 'delete', 'scripts'], { cwd });
  return join(cwd, (await exec('npm', ['pack', '--silent'], { cwd })).stdout.trim());
}

/** Without dist/, which git ignores, so npm has to build it. */
async function gitUrl() {
  const cwd = copyOfCheckout();
  const identity = '-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false';
  for (const line of ['init', 'add .', `${identity} commit -qm copy`])
    await exec('git', line.split(' '), { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

async function installed(source) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  const quickly = ['--prefer-offline', '--no-audit', '--no-fund'];
  await exec('npm', ['install', ...quickly, '--omit=optional', await source()], { cwd });
  const bin = (name) => join(cwd, 'node_modules/.bin', name);
  return { cwd, bin, call: (name, line) => exec(bin(name), line.split(' '), { cwd }) };
}

it.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])(
  'runs a scenario, a study, the notebook and a typed program when installed from %s',
  async (_, source) => {
    const { cwd, bin, call } = await installed(source);
    expect(
      ['koffi', 'bullmq', 'ioredis'].filter((name) => existsSync(join(cwd, 'node_modules', name))),
    ).toEqual([]);
    await expect(call('earbench', 'hil devices')).rejects.toMatchObject({
      code: 4,
      stderr: expect.stringContaining('koffi'),
    });

    expect((await call('earbench', 'run case-2')).stdout).toMatch(/hybrid +ok/);
    expect(existsSync(join(cwd, 'results/case-2/report.html'))).toBe(true);

    await call('earbench', 'montecarlo in-ear --trials 2 --workers 1 --out study');
    expect(readFileSync(join(cwd, 'study/trials.csv'), 'utf8').match(/,in-ear,ok,/g)).toHaveLength(2);

    const notebook = start(['notebook'], cwd, bin('earbench'));
    await notebook.says(/http:\S+/);
    const [url] = /http:\/\/[\d.:]+/.exec(notebook.stdout);
    for (const path of ['/', '/worker.js', '/lib/h5wasm/index.js', '/lib/mpg123-decoder/index.js'])
      expect((await fetch(url + path)).status, path).toBe(200);

    writeFileSync(join(cwd, 'use.ts'), PROGRAM);
    cpSync(join(cwd, 'node_modules/earbench/examples'), cwd, { recursive: true });
    await call('tsc', '--strict --module nodenext --target es2022 --outDir built use.ts fxnlms.ts');
    expect((await exec(process.execPath, ['built/use.js'], { cwd })).stdout).toBe('true true\n');
    const example = await call('earbench', 'run fxnlms.yaml');
    expect([example.stdout, example.stderr]).toEqual([expect.stringMatching(/pass +fxnlms/), '']);
  },
  400_000,
);
