// Writes the *.generated.ts modules, which hold binaries and bundles as strings: their users cannot read files.
import { readFileSync, writeFileSync } from 'node:fs';
import { generateKernels } from './generate-kernels.js';
import { generatePages } from './generate-pages.js';
import { generateWorker } from './generate-worker.js';

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
writeFileSync(
  new URL('../sim/version.generated.ts', import.meta.url),
  `export const VERSION: string = '${version}';\n`,
);
await generateKernels();
await generatePages();
await generateWorker();
