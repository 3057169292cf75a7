// Writes the *.generated.ts modules, which hold binaries and bundles as strings: their users cannot read files.
import { generateKernels } from './generate-kernels.js';
import { generatePages } from './generate-pages.js';

await generateKernels();
await generatePages();
