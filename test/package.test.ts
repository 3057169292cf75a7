import { execFile } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { ROOT, scratch } from './support/cli.js';

const exec = promisify(execFile);

const PROGRAM = `
import { InputError, run, type Result } from 'earbench';
const result: Result = await run({ durationS: 0.5, sources: [{ role: 'real' }], headset: { type: 'closed' } });
// @ts-expect-error: the types know the keys
const refused = await run({ sourcs: [] }).catch((error: unknown) => error instanceof InputError);
console.log(result.runs[0].left.insertionLossLowDb! > 10, refused);
`;

it('works when packed and installed elsewhere, as a command and as a typed library', async () => {
  const cwd = scratch();
  // Packing runs the build, which must not rewrite dist/ under the other tests: pack a copy without scripts.
  const copy = scratch();
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) => !/^\/(node_modules|\.git|results)$/.test(path.slice(ROOT.length)),
  });
  await exec('npm', ['pkg', 'delete', 'scripts'], { cwd: copy });
  const tarball = join(copy, (await exec('npm', ['pack', '--silent'], { cwd: copy })).stdout.trim());
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  await exec('npm', ['install', '--prefer-offline', '--omit=optional', tarball], { cwd });

  const bin = (name) => join(cwd, 'node_modules/.bin', name);
  expect((await exec(bin('earbench'), ['run', 'case-3'], { cwd })).stdout).toMatch(/hybrid +ok/);
  expect(existsSync(join(cwd, 'results/case-3/report.html'))).toBe(true);

  writeFileSync(join(cwd, 'use.ts'), PROGRAM);
  await exec(bin('tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts'], { cwd });
  expect((await exec(process.execPath, ['use.js'], { cwd })).stdout).toBe('true true\n');

  cpSync(join(cwd, 'node_modules/earbench/examples'), cwd, { recursive: true });
  await exec(bin('tsc'), ['--strict', '--module', 'nodenext', '--noEmit', 'fxnlms.ts'], { cwd });
  const example = await exec(bin('earbench'), ['run', 'fxnlms.yaml'], { cwd });
  expect([example.stdout, example.stderr]).toEqual([expect.stringMatching(/pass +fxnlms/), '']);
}, 300_000);
