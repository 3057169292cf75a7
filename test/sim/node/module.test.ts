import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../formats/input-error.js';
import { check } from '../../../index.js';
import { loadScenario } from '../../../sim/node/load.js';
import { folderWith, quickScenario } from '../../support/modules.js';

/** The first of `files` is the module. */
async function load(files) {
  const name = `./${Object.keys(files)[0]}`;
  const folder = folderWith({ ...files, 's.yaml': quickScenario([{ module: name }]) });
  return (await loadScenario(join(folder, 's.yaml'))).modules.load(name);
}

const SEVEN = 'export const n: number = 7;';
const importing = (specifier) => `import { n } from '${specifier}'; export default () => n;`;

describe("loading a user's module", () => {
  it.each(
    Object.entries({
      'no extension': { 'a.ts': importing('./b'), 'b.ts': SEVEN },
      '.ts': { 'a.ts': importing('./b.ts'), 'b.ts': SEVEN },
      '.js for .ts': { 'a.ts': importing('./b.js'), 'b.ts': SEVEN, 'b.js': 'export const n = 0;' },
      'an index one folder up': { 'src/a.mts': importing('../lib'), 'lib/index.ts': SEVEN },
      JSON: {
        'a.ts': "import b from './b.json' with { type: 'json' }; export default () => b.n;",
        'b.json': '{"n":7}',
      },
      'a cycle': { 'a.ts': importing('./b'), 'b.ts': `import './a'; ${SEVEN}` },
      'ES JavaScript': {
        'a.mjs': `#!/usr/bin/env node\n${importing('./b.js')}`,
        'b.js': 'export const n = 7;',
      },
      CommonJS: {
        'a.cjs': "const { n } = require('./b'); module.exports = () => n;",
        'b.js': 'exports.n = 7;',
      },
      'an unsuitable project': {
        'a.ts': 'enum E { n = 7 } const wrong: string = E.n; export default () => wrong;',
        'package.json': '{ "type": "commonjs" }',
        'tsconfig.json': '{ "extends": "./missing.json" }',
      },
      'import.meta': {
        'a.ts': `import { readFileSync } from 'node:fs'; const __dirname = new URL('.', import.meta.url);
          export default () => +readFileSync(new URL('n.txt', __dirname), 'utf8');`,
        'n.txt': '7',
      },
      'a package that is only for import': {
        'a.ts': importing('only'),
        'node_modules/only/package.json': '{ "exports": { "import": "./n.mjs" } }',
        'node_modules/only/n.mjs': 'export const n = await 7;',
      },
      'earbench, though another lies nearer': {
        'a.ts': `import { Convolver, Device } from 'earbench'; import type { Stereo } from 'earbench';
          export default (device: Device) => { const x = Float32Array.of(1); new Convolver([7]).process(x, x, 1); return x[0]; };`,
        'node_modules/earbench/index.js': 'throw new Error();',
      },
    }),
  )('takes %s', async (_, files) => expect((await load(files))()).toBe(7));

  it.each([
    [{ 'a.ts': 'type T = 1;\n\nconst x = ;' }, './a.ts:3: syntax error: Expression expected.'],
    [{ 'a.ts': importing('./lib/b'), 'lib/b.ts': '\nexport const n = (;' }, 'lib/b.ts:2: syntax error'],
    [
      { 'a.ts': 'type T = 1;\n\nlet x;\nlet x;' },
      "./a.ts:4 threw while loading: SyntaxError: Identifier 'x'",
    ],
    [{ 'a.ts': "type T = 1;\n\nthrow new Error('no');" }, './a.ts:3 threw while loading: Error: no'],
    [
      { 'a.ts': `\n\n${importing('./b')}` },
      "./a.ts:3 threw while loading: Error: cannot import './b': no such",
    ],
    [{ 'a.ts': `\n\n${importing('absent')}` }, "./a.ts:3 threw while loading: Error: cannot import 'absent'"],
    [{ 'a.ts': '\n\nexport default await 1;' }, './a.ts:3: await works only inside an async function'],
    [{ 'a.ts': SEVEN }, './a.ts: has no default export'],
    [{ 'a.ts': 'export default { process() {} };' }, './a.ts: its default export is not a function'],
    [{ 'a.py': 'pass' }, './a.py: expected a .ts or .js file'],
  ])('refuses %j', async (files, message) => {
    const error = await load(files).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  it('starts each run from a fresh state, in imported files too', async () => {
    const factory = await load({
      'a.ts': "import { seen } from './b'; export default () => seen.push(1);",
      'b.ts': 'export const seen = [];',
    });
    expect([factory(), factory(), factory()]).toEqual([1, 1, 1]);
  });
});

describe('mistakes in a scenario', () => {
  it.each([
    [[{ type: 'hybird' }], 'Did you mean "hybrid"?'],
    [[{ modul: 'a.ts' }], 'Did you mean "module"?'],
    [[{ type: 'hybrid', module: 'a.ts' }], 'cannot be combined with "type"'],
    [[{}], 'Or give "module" instead'],
    [[{ type: 'a.ts' }], 'Write { module: a.ts }'],
    [[{ module: 'a.ts', taps: 3 }], 'taps: unknown key. Does it belong under "options"?'],
  ])('explains %j', (controllers, message) =>
    expect(check({ sources: [{}], controllers })).rejects.toThrow(message),
  );

  it('suggests choice or grid for a bare list in vary', () =>
    expect(check({ sources: [{}], vary: { seed: [1, 2] } })).rejects.toThrow(
      'Write { choice: […] } or { grid: […] }',
    ));

  it('lets --set reach either kind of controller', async () => {
    const { config } = await loadScenario(
      { sources: [{}], controllers: [{ type: 'fixed' }, { module: 'a.ts' }] },
      ['controllers.0.taps=64', 'controllers.1.module=b.ts', 'controllers.1.options.step=0.5'],
    );
    expect(config.value.controllers).toMatchObject([{ taps: 64 }, { id: 'b', options: { step: 0.5 } }]);
  });
});
