// Writes the *.generated.ts modules, which hold binaries and bundles as strings: their users cannot read files.
import { generateKernels } from './generate-kernels.js';

await generateKernels();
