// Node's own loader would keep a module's state from run to run, and could never free it. So we run the files.
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type { ControllerFactory } from '../../../dsp/controllers/user-types.js';
import { thrownText, type UserFactory } from '../../../dsp/controllers/user.js';
import { InputError } from '../../../formats/input-error.js';
import { decodeBundle, IMPORT_META, type Bundle, type CompiledFile } from './bundle.js';
import { preload } from './packages.js';
import { placeOf } from './place.js';

/** Runs a file's top level. `importFile` gives the exports of another of the bundle. */
type Body = (module: { exports: unknown }, importFile: (key: string) => unknown) => void;

/** A thread links a study's module once, not for each trial. */
const linked = new WeakMap<Uint8Array, { bundle: Bundle; bodies: Promise<Map<string, Body>> }>();

async function bodyOf({ code, map, imports, packages }: CompiledFile, path: string): Promise<Body> {
  // The inner function lets the file declare these names itself. The map is for a debugger.
  const wrapped =
    `(function (module, exports, require, __filename, __dirname, ${IMPORT_META}) { (function () {\n` +
    `${code}\n}).call(exports); })\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  const run = new Script(wrapped, { filename: path, lineOffset: -1 }).runInThisContext() as (
    ...args: unknown[]
  ) => void;
  const loaded = new Map<string, () => unknown>();
  for (const specifier of packages) loaded.set(specifier, await preload(specifier, path));
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };

  return (module, importFile) => {
    const require = (specifier: string): unknown => {
      if (loaded.has(specifier)) return loaded.get(specifier)!();
      if (Object.hasOwn(imports, specifier)) return importFile(imports[specifier]);
      throw new Error(`cannot import '${specifier}': no such file`);
    };
    run(module, module.exports, require, path, dirname(path), meta);
  };
}

async function link({ files }: Bundle, folder: string): Promise<Map<string, Body>> {
  const bodies = new Map<string, Body>();
  for (const [key, file] of Object.entries(files)) bodies.set(key, await bodyOf(file, resolve(folder, key)));
  return bodies;
}

/** Runs the files afresh, and returns the entry's default export. */
function evaluate(entry: string, bodies: ReadonlyMap<string, Body>): unknown {
  const modules = new Map<string, { exports: unknown }>();
  const importFile = (key: string): unknown => {
    if (!modules.has(key)) bodies.get(key)!(modules.set(key, { exports: {} }).get(key)!, importFile);
    return modules.get(key)!.exports;
  };
  const exports = importFile(entry);
  return typeof exports === 'function' ? exports : (Object(exports) as { default?: unknown }).default;
}

function loadError(error: unknown, place: string): InputError {
  if (error instanceof SyntaxError && error.message.startsWith('await is only valid'))
    return new InputError(
      `${place}: await works only inside an async function here. Use a synchronous call, such as readFileSync.`,
    );
  return new InputError(`${place} threw while loading: ${thrownText(error)}`);
}

/**
 * Makes a factory of a bundle whose paths start at `folder`. Each call of it gets the module in a fresh state.
 *
 * @throws InputError if the module throws as it loads, or exports no function.
 */
export async function startModule(bytes: Uint8Array, folder: string): Promise<UserFactory> {
  if (!linked.has(bytes)) {
    const bundle = decodeBundle(bytes);
    linked.set(bytes, { bundle, bodies: link(bundle, folder) });
  }
  const { bundle, bodies: linking } = linked.get(bytes)!;
  const place = (error: unknown): string | undefined => placeOf(error, bundle, folder);
  let bodies: Map<string, Body>;
  let unused: unknown;
  try {
    bodies = await linking;
    unused = evaluate(bundle.entry, bodies);
  } catch (error) {
    throw loadError(error, place(error) ?? bundle.name);
  }
  if (typeof unused !== 'function') {
    const found = unused === undefined ? 'has no default export' : 'its default export is not a function';
    throw new InputError(
      `${bundle.name}: ${found}. Write: export default (device, options) => ({ process(input, drive) { … } })`,
    );
  }
  const factory: ControllerFactory = (device, options) => {
    const create = (unused ?? evaluate(bundle.entry, bodies)) as ControllerFactory;
    unused = undefined;
    return create(device, options);
  };
  return Object.assign(factory, { placeOf: place });
}
