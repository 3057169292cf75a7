import { existsSync, readFileSync } from 'node:fs';
import { Document, visit } from 'yaml';
import { InputError } from '../../formats/input-error.js';
import { writing } from '../../sim/node/write-error.js';
import { writeOutputFile } from '../../sim/node/write-file.js';
import type { Rig } from '../rig.js';

const HEADING = '# Written by earbench hil emulate, which replaces this file while this line is here.';

export function rigText(rig: Rig): string {
  const document = new Document(rig);
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every((_, k) => typeof list.get(k) === 'number');
    },
  });
  return `${HEADING}\n${document.toString({ flowCollectionPadding: false })}`;
}

/** Never over the file of a real rig. */
export function writeRig(path: string, rig: Rig): void {
  if (existsSync(path) && !writing(path, () => readFileSync(path, 'utf8')).startsWith(HEADING))
    throw new InputError(`${path}: already exists, and is left as it is. Name another file with --out.`);
  writeOutputFile(path, rigText(rig), []);
}
