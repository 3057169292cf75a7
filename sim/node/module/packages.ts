import { createRequire, Module } from 'node:module';

/** Packages that only `import` can load. */
const IMPORT_ONLY = ['ERR_PACKAGE_PATH_NOT_EXPORTED', 'ERR_REQUIRE_ASYNC_MODULE', 'ERR_REQUIRE_ESM'];

/** `import()` as written in the file `from`. Node 20 has no public way to it without a warning. */
function importFrom(from: string, specifier: string): Promise<object> {
  const module = new Module(from) as Module & { _compile(code: string, path: string): void };
  module._compile('module.exports = (specifier) => import(specifier);', from);
  return (module.exports as (specifier: string) => Promise<object>)(specifier);
}

const asCommonJs = (namespace: object): object => ({ __esModule: true, ...namespace });

async function load(specifier: string, from: string): Promise<unknown> {
  // The running package, whether or not another lies near the user's file.
  if (specifier === 'earbench') return asCommonJs(await import('../../../index.js'));
  try {
    return createRequire(specifier.startsWith('earbench/') ? import.meta.url : from)(specifier);
  } catch (error) {
    if (!IMPORT_ONLY.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '')) throw error;
    return asCommonJs(await importFrom(from, specifier));
  }
}

/** Loads a package for the file `from`, and returns what hands it over, or throws why it could not be loaded. */
export function preload(specifier: string, from: string): Promise<() => unknown> {
  return load(specifier, from).then(
    (exports) => () => exports,
    (cause: unknown) => () => {
      // Thrown anew, so that the stack has the line of the import.
      const why = String(cause instanceof Error ? cause.message : cause).split('\n')[0];
      throw new Error(`cannot import '${specifier}': ${why}`, { cause });
    },
  );
}
