import { InputError } from '../../formats/input-error.js';
import type { ScenarioConfig } from '../scenario/read.js';
import { buildScene, type LoadModule } from '../scene/build.js';
import type { ReadFile } from '../scene/inputs.js';
import { namedFiles } from './named-files.js';
import { StudyPlan, type Trial } from './plan.js';
import { isWithin, locate, type VariedKey } from './varied-key.js';

/** A study whose every trial is known to be a valid scenario. */
export interface Study {
  readonly plan: StudyPlan;
  readonly trials: number;
  /** The varied keys: those of `vary`, then the population's. */
  readonly keys: readonly string[];
  /** Every file that a trial names, by that name. A module is there as compiled. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly warnings: readonly string[];
}

export interface PrepareOptions {
  /** By default the grid's size, or 100. */
  readonly trials?: number;
  /** The `--set` arguments that the scenario was read with. */
  readonly overrides?: readonly string[];
  /** `read` gives a user's module, with the files that it imports, as bytes for a worker. */
  readonly modules?: { readonly read: ReadFile; readonly load: LoadModule };
  /** A further check of each trial. */
  readonly vet?: (trial: Trial) => void;
}

function gridWarnings(trials: number, size = 1): string[] {
  if (trials % size === 0) return [];
  const even = Math.ceil(trials / size) * size;
  const effect = trials < size ? 'some are left out' : 'some count more than others';
  return [
    `The grid has ${size} points, so with --trials ${trials} ${effect}. --trials ${even} covers it evenly.`,
  ];
}

function overrideWarnings(overrides: readonly string[], given: unknown, varied: VariedKey[]): string[] {
  return overrides.flatMap((override) => {
    const key = override.slice(0, override.indexOf('='));
    try {
      const { path } = locate(key, given, override);
      const cover = varied.find((other) => isWithin(path, other.path));
      if (!cover) return [];
      const fix = `To hold it, write --set 'vary.${cover.key}={choice: [<value>]}'`;
      return [`--set ${override} has no effect on a trial, which draws ${cover.key}. ${fix}.`];
    } catch (error) {
      // An override that removed an item leaves nothing to find.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** Validates every trial and reads every file, so that bad input shows before anything runs or is written. */
export async function prepareStudy(
  config: ScenarioConfig,
  readFile: ReadFile,
  { trials: wanted, overrides = [], modules, vet }: PrepareOptions = {},
): Promise<Study> {
  const plan = new StudyPlan(config);
  const trials = wanted ?? plan.defaultTrials;
  const varied = new Map<string, VariedKey>();
  const files = new Map<string, Uint8Array>();

  for (let number = 1; number <= trials; number++) {
    const trial = plan.trial(number);
    vet?.(trial);
    for (const draw of trial.draws) varied.set(draw.key, draw);
    const unread = [...namedFiles(trial.scenario)].filter(([name]) => !files.has(name));
    if (number > 1 && unread.length === 0) continue;

    const trialConfig = plan.configOf(trial);
    for (const [name, path] of unread) {
      const read = path.at(-1) === 'module' && modules ? modules.read : readFile;
      const bytes = await read(name).catch((error: unknown) => {
        throw error instanceof InputError ? trialConfig.error(path, error.message) : error;
      });
      files.set(name, bytes);
    }
    // Only a scene shows whether a file suits its key. It gets new views, so that what it decodes is let go.
    await buildScene(trialConfig, (name) => Promise.resolve(files.get(name)!.subarray()), modules?.load);
  }

  const warnings = [
    ...config.warnings,
    ...gridWarnings(trials, plan.gridSize),
    ...overrideWarnings(overrides, config.given, [...varied.values()]),
  ];
  return { plan, trials, keys: [...varied.keys()], files, warnings };
}
