import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { InputError } from '../../../formats/input-error.js';
import { decodeText } from '../../../formats/text.js';
import { readInputFile } from '../read-file.js';
import type { Bundle, CompiledFile } from './bundle.js';

const CODE = /\.[cm]?[jt]s$/i;
const EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs', '.json'];

/** As in TypeScript, `./a.js` means a.ts if there is one: an a.js beside it is an old build. */
function findImport(path: string): string | undefined {
  const found = [
    path.replace(/\.([cm]?)js$/, '.$1ts'),
    path,
    ...[path, join(path, 'index')].flatMap((stem) => EXTENSIONS.map((extension) => stem + extension)),
  ].find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
  return found && realpathSync(found);
}

/** Compiles the module at `path` and the files that it imports, and adds each to `inputs`. */
export async function gather(
  name: string,
  path: string,
  folder: string,
  inputs: Set<string>,
): Promise<Bundle> {
  const files = new Map<string, CompiledFile>();

  async function add(path: string, shownAs: string): Promise<string> {
    const bytes = await readInputFile(path, shownAs);
    const real = realpathSync(path);
    const key = relative(folder, real);
    if (files.has(key)) return key;
    inputs.add(real);
    const isJson = files.size > 0 && real.endsWith('.json');
    if (!isJson && !CODE.test(real)) throw new InputError(`${shownAs}: expected a .ts or .js file.`);
    const { text } = decodeText(bytes, shownAs);
    const source = isJson ? `module.exports = JSON.parse(${JSON.stringify(text)});` : text;
    const { code, map, specifiers } = (await import('./transpile.js')).transpile(source, real, shownAs);

    const imports: Record<string, string> = {};
    const packages = specifiers.filter((specifier) => !specifier.startsWith('.') && !isAbsolute(specifier));
    files.set(key, { code, map, imports, packages });
    for (const specifier of specifiers.filter((one) => !packages.includes(one))) {
      // One that is missing throws when it is imported, which gives the line.
      const found = findImport(resolve(dirname(real), specifier));
      if (found) imports[specifier] = await add(found, relative(folder, found));
    }
    return key;
  }

  const entry = await add(path, name);
  return { name, entry, files: Object.fromEntries(files) };
}
