import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stringify } from 'yaml';
import { scratch } from './cli.js';

/** A new folder, with an awkward name, that holds `files`. */
export function folderWith(files) {
  const folder = join(scratch(), 'my 100% (own) #1');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const quickScenario = (controllers, rest = {}) =>
  stringify({ durationS: 0.2, calibration: { sweepS: 0.1 }, sources: [{}], controllers, ...rest });
