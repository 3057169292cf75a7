import { existsSync } from 'node:fs';
import { describe } from 'vitest';
import { DATA_FOLDER } from './data-folder.js';

export { dataFile } from './data-folder.js';

/** Tests on the public measurements: skipped, visibly, without them, but never in CI. */
export const describeWithData = describe.skipIf(!process.env.CI && !existsSync(DATA_FOLDER));
