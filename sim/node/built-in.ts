import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';

// By the package's own name, since this file is at another depth once compiled.
const FOLDER = join(dirname(createRequire(import.meta.url).resolve('earbench/package.json')), 'scenarios');

export interface BuiltIn {
  readonly name: string;
  readonly title: string;
  readonly text: string;
  readonly path: string;
}

export function builtInScenarios(): BuiltIn[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith('.yaml'))
    .sort()
    .map((file) => {
      const path = join(FOLDER, file);
      const text = readFileSync(path, 'utf8');
      return {
        name: basename(file, '.yaml'),
        title: /^name: ['"]?(.*?)['"]?$/m.exec(text)?.[1] ?? '',
        text,
        path,
      };
    });
}
