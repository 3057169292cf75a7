import { writeRun } from './cli/write-run.js';
import type { Filter } from './dsp/filter.js';
import { Convolver as FastConvolver } from './dsp/kernels/convolver.js';
import { loadScenario } from './sim/node/load.js';
import type { Result } from './sim/result.js';
import type { Scenario, ScenarioInput } from './sim/scenario/schema.js';
import { buildScene } from './sim/scene/build.js';
import { simulate } from './sim/simulate.js';
import { prepareStudy } from './sim/study/prepare.js';

export type { Controller, ControllerFactory, ControllerInput, Device } from './dsp/controllers/user-types.js';
export type { Stereo } from './dsp/stereo.js';
export { InputError } from './formats/input-error.js';
export type { EarMetrics, Result, RunResult } from './sim/result.js';
export type { Scenario, ScenarioInput };

/** A running FIR filter with no latency of its own, for blocks of any length. */
export interface Convolver extends Filter {
  /** Writes `frames` filtered samples to `output`, which may be `input` itself. */
  process(input: Float32Array, output: Float32Array, frames: number): void;
  /** Switches at once to another response, no longer than the first. */
  setResponse(response: ArrayLike<number>): void;
}

/** Starts a filter with this impulse response, `delaySamples` late: a whole number, by default 0. */
export const Convolver: new (response: ArrayLike<number>, delaySamples?: number) => Convolver = FastConvolver;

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
  const { config, readFile, modules, inputs } = await loadScenario(scenario, set);
  const scene = await buildScene(config, readFile, modules.load);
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
  const { config, readFile, modules } = await loadScenario(scenario, set);
  const { warnings } = await buildScene(config, readFile, modules.load);
  if (config.value.vary ?? config.value.population) await prepareStudy(config, readFile, { modules });
  return { scenario: config.value, warnings: [...warnings] };
}
