import { Random } from '../../dsp/random.js';
import type { KeyPath } from '../../formats/config/key-path.js';
import { InputError } from '../../formats/input-error.js';
import { readScenario, type ScenarioConfig } from '../scenario/read.js';
import { scenarioSchema, type Scenario } from '../scenario/schema.js';
import { draw } from './draw.js';
import { MAX_TRIALS } from './limits.js';
import { adultPopulation } from './population.js';
import { drawError, trialScenario, type Draw, type TrialScenario } from './trial-scenario.js';
import { isWithin, variedKey, type VariedKey } from './varied-key.js';
import { variationSchema } from './vary.js';

const DEFAULT_TRIALS = 100;
const MAX_NAME_LENGTH = scenarioSchema.shape.name.unwrap().maxLength!;
/** They describe the study, not a trial. */
const FIXED_KEYS: KeyPath = ['version', 'vary', 'population', 'expect'];

export interface Trial extends TrialScenario {
  /** From 1. */
  readonly number: number;
  readonly draws: readonly Draw[];
}

const gridOf = ({ distribution }: VariedKey): readonly unknown[] | undefined =>
  distribution.kind === 'grid' ? distribution.values : undefined;

/** Turns a trial's number into its scenario. No trial depends on another, or on how many there are. */
export class StudyPlan {
  /** The entries of `vary`. */
  readonly varied: readonly VariedKey[];
  /** The product of the grids' sizes, if there is a grid. */
  readonly gridSize?: number;
  private readonly base: object;
  private readonly firstSeed: number;
  private population?: { text: string; keys: VariedKey[] };

  constructor(readonly config: ScenarioConfig) {
    const { name, seed, vary = {} } = config.value;
    this.base = { ...(config.given as object), name, vary: undefined, population: undefined };
    this.varied = Object.entries(vary).map(([key, variation]) =>
      variedKey(key, variation, this.base, config.place(['vary', key])),
    );
    for (const { key, path, place } of this.varied) {
      if (FIXED_KEYS.includes(path[0]))
        throw new InputError(`${place}: ${path[0]} is the same for the whole study, and cannot be varied.`);
      const first = this.varied.find((other) => other.path.join('.') === path.join('.'))!;
      if (first.key !== key) throw new InputError(`${place}: is the same key as ${first.key}. Keep one.`);
    }
    const grids = this.varied.map(gridOf).filter((grid) => grid !== undefined);
    if (grids.length > 0) this.gridSize = grids.reduce((size, { length }) => size * length, 1);
    // A block of seeds for each study, so that no two of its trials share one.
    this.firstSeed = Math.floor(new Random(seed, 'trials').uniform() * 2 ** 32) * MAX_TRIALS;
  }

  get defaultTrials(): number {
    if ((this.gridSize ?? 0) <= MAX_TRIALS) return this.gridSize ?? DEFAULT_TRIALS;
    const message = `the grids have ${this.gridSize} combinations, and a study at most ${MAX_TRIALS} trials. Thin them out, or use choice.`;
    throw this.config.error(['vary'], message);
  }

  /** @throws InputError if the draws do not make a valid scenario. */
  trial(number: number): Trial {
    const base = { ...this.base, seed: this.firstSeed + number - 1 };
    let draws = this.drawAll(this.varied, number);
    let built = trialScenario(number, base, draws);
    this.refuseOtherControllers(number, built.scenario, draws);
    if (this.config.value.population) {
      draws = [...draws, ...this.drawAll(this.populationOf(built), number)];
      built = trialScenario(number, base, draws);
    }
    return { number, draws, ...built };
  }

  /** A trial as a scenario of its own, whose messages point into the study's file. */
  configOf({ number, given, draws }: Trial): ScenarioConfig {
    const config = readScenario(given as object, `trial ${number}`);
    const place = (path: KeyPath): string =>
      draws.findLast((draw) => isWithin(path, draw.path))?.place ?? this.config.place(path);
    return {
      ...config,
      warnings: [...this.config.warnings, ...config.warnings],
      place,
      error: (path, message) => new InputError(`${place(path)}: in trial ${number}, ${message}`),
    };
  }

  private drawAll(keys: readonly VariedKey[], trial: number): Draw[] {
    // The first grid turns fastest, so that adding a grid after it leaves its values as they are.
    let turns = trial - 1;
    return keys.map((varied) => {
      const grid = gridOf(varied);
      if (!grid) {
        const random = new Random(this.config.value.seed, `trial/${trial}/${varied.key}`);
        return { ...varied, value: draw(varied.distribution, random, varied.numbers?.whole ?? false) };
      }
      const value = grid[turns % grid.length];
      turns = Math.floor(turns / grid.length);
      return { ...varied, value };
    });
  }

  /** It follows the trial, since `vary` may change the kind of headset or ear. */
  private populationOf({ given, scenario }: TrialScenario): VariedKey[] {
    const entries = adultPopulation(scenario);
    const text = JSON.stringify(entries);
    if (this.population?.text !== text) {
      const place = this.config.place(['population']);
      const keys = Object.entries(entries)
        .map(([key, entry]) => variedKey(key, variationSchema.parse(entry), given, `${place}: ${key}`))
        .filter(({ path }) => !this.varied.some((own) => isWithin(path, own.path)));
      this.population = { text, keys };
    }
    return this.population.keys;
  }

  /** Rows are compared by controller id, so every trial needs the same ones. */
  private refuseOtherControllers(trial: number, scenario: Scenario, draws: readonly Draw[]): void {
    const [found, expected] = [scenario, this.config.value].map(({ controllers }) =>
      controllers.map(({ id }) => id).join(', '),
    );
    if (found === expected) return;
    const [cause = draws[0]] = draws
      .filter(({ path }) => path[0] === 'controllers')
      .filter(({ path }) => path.length < 3 || path[2] === 'type' || path[2] === 'id');
    throw drawError(
      trial,
      cause,
      `the controllers are then called ${found}, not ${expected}. Give each an id that stays, or list them all under controllers`,
    );
  }
}

/** One trial of a study, to run alone. */
export function trialConfig(study: ScenarioConfig, number: number): ScenarioConfig {
  const plan = new StudyPlan(study);
  const config = plan.configOf(plan.trial(number));
  const suffix = `, trial ${number}`;
  const name = config.value.name.slice(0, MAX_NAME_LENGTH - suffix.length) + suffix;
  return { ...config, value: { ...config.value, name } };
}
