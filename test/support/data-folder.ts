import { join, resolve } from 'node:path';

export const DATA_FOLDER = resolve(
  process.env.EARBENCH_DATA ?? join(import.meta.dirname, '../../../shared/data'),
);

export const dataFile = (...parts) => join(DATA_FOLDER, ...parts);
