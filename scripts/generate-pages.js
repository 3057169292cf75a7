// Bundles notebooks/browser/ with uPlot into strings, so that a page can carry its own script and style.
import { readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

const NOTEBOOKS = join(import.meta.dirname, '../notebooks');

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [join(NOTEBOOKS, 'browser', entry)],
    bundle: true,
    minify: true,
    target: 'es2022',
    write: false,
  });
  return outputFiles[0].text;
}

export async function generatePages() {
  // Every report is a copy of uPlot, and its licence asks that the notice travel with it.
  const licence = await readFile(createRequire(import.meta.url).resolve('uplot/LICENSE'), 'utf8');
  const script = `/*! Includes uPlot, https://github.com/leeoniya/uPlot\n\n${licence}\n*/\n${await bundle('main.ts')}`;
  const style = await bundle('theme.css');
  await writeFile(
    join(NOTEBOOKS, 'page/assets.generated.ts'),
    `// Written by scripts/generate-pages.js.\n` +
      `export const SCRIPT: string = ${JSON.stringify(script)};\n` +
      `export const STYLE: string = ${JSON.stringify(style)};\n`,
  );
}
