// Bundles browser code into strings, so that a page can carry its own script and style.
import { existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

const NOTEBOOKS = join(import.meta.dirname, '../notebooks');

async function bundle(entry, format) {
  if (!existsSync(entry)) return '';
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: 'es2022',
    format,
    write: false,
  });
  return outputFiles[0].text;
}

async function writeBundle(path, script, style) {
  // Every page is a copy of uPlot, and its licence asks that the notice travel with it.
  const licence = await readFile(createRequire(import.meta.url).resolve('uplot/LICENSE'), 'utf8');
  const notice = `/*! Includes uPlot, https://github.com/leeoniya/uPlot\n\n${licence}\n*/\n`;
  await writeFile(
    path,
    `// Written by scripts/generate-pages.js.\n` +
      `export const SCRIPT: string = ${JSON.stringify(notice + script)};\n` +
      `export const STYLE: string = ${JSON.stringify(style)};\n`,
  );
}

/** The reports' assets, then a bundle for each folder of notebooks/apps/, from its main.ts and style.css. */
export async function generatePages(onlyApp) {
  const shared = join(NOTEBOOKS, 'browser');
  await writeBundle(
    join(NOTEBOOKS, 'page/assets.generated.ts'),
    await bundle(join(shared, 'main.ts')),
    await bundle(join(shared, 'theme.css')),
  );
  for (const app of onlyApp ? [onlyApp] : await readdir(join(NOTEBOOKS, 'apps'))) {
    const folder = join(NOTEBOOKS, 'apps', app);
    await writeBundle(
      join(folder, 'bundle.generated.ts'),
      await bundle(join(folder, 'main.ts'), 'esm'),
      await bundle(join(folder, 'style.css')),
    );
  }
}
