import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const LAYERS = ['dsp', 'models', 'formats', 'sim', 'hil', 'notebooks', 'cli'];

/** Restricts `files` to the layers in `mayImport`. Portable code also runs in a browser. */
function layer(files, mayImport, { portable = false, rxjs = true, ignores = [] } = {}) {
  const barred = LAYERS.filter((name) => !mayImport.includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${barred.join('|')})/`,
      message: `This layer may import: ${mayImport.join(', ')}.`,
    },
  ];
  if (portable) {
    patterns.push({
      regex: `^(node:|(${builtinModules.join('|')})$)|/node/`,
      message: 'This code also runs in a browser.',
    });
  }
  if (!rxjs) patterns.push({ regex: '^rxjs', message: 'Streams belong in sim/.' });
  const globals = portable ? ['process', 'Buffer'] : [];
  return {
    files: [files],
    ignores,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...globals],
    },
  };
}

export default defineConfig(
  { ignores: ['dist/', 'results/', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: {
        console: 'readonly',
        process: 'readonly',
        performance: 'readonly',
        URL: 'readonly',
        btoa: 'readonly',
      },
    },
  },
  {
    files: ['index.ts', ...LAYERS.map((name) => `${name}/**/*.ts`)],
    ignores: ['dsp/kernels/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Use a named stream.' },
      ],
    },
  },
  layer('dsp/**/*.ts', ['dsp'], { portable: true, rxjs: false }),
  layer('models/**/*.ts', ['dsp', 'models'], { portable: true, rxjs: false }),
  layer('formats/**/*.ts', ['dsp', 'formats'], { portable: true, rxjs: false }),
  layer('sim/**/*.ts', ['dsp', 'models', 'formats', 'sim'], { portable: true, ignores: ['sim/node/**'] }),
  layer('sim/node/**/*.ts', ['dsp', 'models', 'formats', 'sim']),
  layer('hil/**/*.ts', ['dsp', 'formats', 'sim', 'hil']),
  layer('notebooks/**/*.ts', ['dsp', 'models', 'formats', 'sim', 'notebooks'], { portable: true }),
);
