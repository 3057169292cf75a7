import { writeRun } from './cli/write-run.js';
import { loadScenario } from './sim/node/load.js';
import type { Result } from './sim/result.js';
import type { Scenario, ScenarioInput } from './sim/scenario/schema.js';
import { buildScene } from './sim/scene/build.js';
import { simulate } from './sim/simulate.js';
import { prepareStudy } from './sim/study/prepare.js';

export { InputError } from './formats/input-error.js';
export type { EarMetrics, Result, RunResult } from './sim/result.js';
export type { Scenario, ScenarioInput };

export interface CheckOptions {
  /** Overrides, as for `--set`: `'sources.0.azimuthDeg=90'`. */
  readonly set?: readonly string[];
}

export interface RunOptions extends CheckOptions {
  /** Folder for result.json, report.html and the recordings. Without it nothing is written. */
  readonly out?: string;
  /** Called now and then with the share of the run that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/**
 * Simulates a scenario, as `earbench run` does. A run that diverges or misses an `expect` is a result, not an error.
 *
 * @param scenario A YAML file, the name of a built-in scenario, or plain data with paths relative to the working folder.
 * @throws InputError if the scenario, a file that it names or the output folder cannot be used.
 */
export async function run(
  scenario: string | ScenarioInput,
  { set, out, onProgress }: RunOptions = {},
): Promise<Result> {
  const { config, readFile, inputs } = await loadScenario(scenario, set);
  const scene = await buildScene(config, readFile);
  return out === undefined
    ? (await simulate(scene, { onProgress })).result
    : writeRun(scene, out, inputs, { onProgress });
}

/**
 * Validates a scenario and the files that it names, as `earbench check` does, and fills in its defaults.
 * With `vary` or a `population`, it also validates each trial that `montecarlo` would run by default.
 *
 * @throws InputError with the place and cause of each problem.
 */
export async function check(
  scenario: string | ScenarioInput,
  { set }: CheckOptions = {},
): Promise<{ scenario: Scenario; warnings: string[] }> {
  const { config, readFile } = await loadScenario(scenario, set);
  const { warnings } = await buildScene(config, readFile);
  if (config.value.vary ?? config.value.population) await prepareStudy(config, readFile);
  return { scenario: config.value, warnings: [...warnings] };
}
