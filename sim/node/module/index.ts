import { realpathSync } from 'node:fs';
import type { LoadModule } from '../../scene/build.js';
import type { ReadFile } from '../../scene/inputs.js';
import { encodeBundle } from './bundle.js';
import { gather } from './gather.js';
import { startModule } from './start.js';

/** The user's controllers of one scenario. Each is read and compiled once. */
export interface UserModules {
  /** Where the paths in a bundle start. */
  readonly folder: string;
  /** A module's bundle, as bytes: a study sends it to its threads and digests it like any other file. */
  readonly read: ReadFile;
  readonly load: LoadModule;
}

/** `pathOf` finds a file that the scenario names. Every file read is added to `inputs`. */
export function userModules(
  scenarioFolder: string,
  pathOf: (name: string) => string,
  inputs: Set<string>,
): UserModules {
  const folder = realpathSync(scenarioFolder);
  const bundles = new Map<string, Promise<Uint8Array>>();
  const read: ReadFile = (name) => {
    if (!bundles.has(name)) bundles.set(name, gather(name, pathOf(name), folder, inputs).then(encodeBundle));
    return bundles.get(name)!;
  };
  return { folder, read, load: async (name) => startModule(await read(name), folder) };
}
