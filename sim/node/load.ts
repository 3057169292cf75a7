import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { didYouMean } from '../../formats/config/suggest.js';
import { InputError } from '../../formats/input-error.js';
import { decodeText } from '../../formats/text.js';
import { readScenario, type ScenarioConfig } from '../scenario/read.js';
import type { Scenario } from '../scenario/schema.js';
import type { ReadFile } from '../scene/inputs.js';
import { builtInScenarios } from './built-in.js';
import { userModules, type UserModules } from './module/index.js';
import { readInputFile } from './read-file.js';

export interface LoadedScenario {
  readonly config: ScenarioConfig;
  /** The file's name without its extension. */
  readonly stem: string;
  /** Reads a file that the scenario names. */
  readonly readFile: ReadFile;
  readonly modules: UserModules;
  /** Every file read so far, as absolute paths, so that no result is written over one. */
  readonly inputs: ReadonlySet<string>;
}

/** Also takes `~/` and, where no such file exists, the backslashes of a scenario written on Windows. */
export function resolveFrom(folder: string, name: string): string {
  const path = /^~[/\\]/.test(name) ? join(homedir(), name.slice(2)) : resolve(folder, name);
  return existsSync(path) ? path : resolve(path.replaceAll('\\', '/'));
}

function loaded(config: ScenarioConfig, stem: string, folder: string, ownPath?: string): LoadedScenario {
  const inputs = new Set(ownPath ? [ownPath] : []);
  const readFile: ReadFile = (name) => {
    const path = resolveFrom(folder, name);
    inputs.add(path);
    return readInputFile(path, name);
  };
  const modules = userModules(folder, (name) => resolveFrom(folder, name), inputs);
  return { config, stem, readFile, modules, inputs };
}

/**
 * Reads a scenario from a file, a built-in name or plain data. Files that it names are found beside its own
 * file, or in the working folder if it has none of its own.
 */
export async function loadScenario(
  source: string | object,
  overrides: readonly string[] = [],
  adapt?: (scenario: Scenario) => Scenario,
): Promise<LoadedScenario> {
  if (typeof source !== 'string')
    return loaded(readScenario(source, 'scenario', overrides, adapt), 'scenario', '.');

  const isFile = existsSync(source) && !statSync(source).isDirectory();
  if (!isFile && /^[\w-]+$/.test(source)) {
    const builtIns = builtInScenarios();
    const builtIn = builtIns.find(({ name }) => name === source.toLowerCase());
    if (builtIn) return loaded(readScenario(builtIn.text, builtIn.name, overrides, adapt), builtIn.name, '.');
    const names = builtIns.map(({ name }) => name);
    const near =
      [`${source}.yaml`, `${source}.yml`].find((file) => existsSync(file)) ?? didYouMean(source, names);
    const hint = near ? `Did you mean ${near}?` : `The built-in ones are ${names.join(', ')}.`;
    throw new InputError(`${source}: no such file or built-in scenario. ${hint}`);
  }
  const path = resolve(source);
  const { text, warnings } = decodeText(await readInputFile(source), source);
  const config = readScenario(text, source, overrides, adapt);
  return loaded(
    { ...config, warnings: [...warnings, ...config.warnings] },
    parse(path).name,
    dirname(path),
    path,
  );
}
