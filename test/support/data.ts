import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe } from 'vitest';

const folder = resolve(process.env.EARBENCH_DATA ?? join(import.meta.dirname, '../../../shared/data'));

export const dataFile = (...parts) => join(folder, ...parts);

/** Tests on the public measurements: skipped, visibly, without them, but never in CI. */
export const describeWithData = describe.skipIf(!process.env.CI && !existsSync(folder));
