// Puts one trial's draws into the scenario, and says which draw is to blame if the result is not valid.
import { setKey, type KeyPath } from '../../formats/config/key-path.js';
import { shorten } from '../../formats/config/problems.js';
import { InputError } from '../../formats/input-error.js';
import { completeScenario } from '../scenario/complete.js';
import { readScenario } from '../scenario/read.js';
import { breachesOf } from '../scenario/rules/index.js';
import { scenarioSchema, type Scenario } from '../scenario/schema.js';
import { isWithin, type VariedKey } from './varied-key.js';

export interface Draw extends VariedKey {
  readonly value: unknown;
}

export interface TrialScenario {
  /** Plain data without `vary`: all that a worker needs, but for the files. */
  readonly given: unknown;
  readonly scenario: Scenario;
}

const LABEL = 'trial';

function read(given: unknown): Scenario {
  // Many times as fast as readScenario, which is left to mend spellings and to word errors.
  const { data } = scenarioSchema.safeParse(given);
  const scenario = data && completeScenario(data, LABEL);
  return scenario && breachesOf(scenario).length === 0
    ? scenario
    : readScenario(given as object, LABEL).value;
}

function build(base: unknown, draws: readonly Draw[]): TrialScenario | InputError {
  try {
    // Sections first, so that a key inside one can be varied as well.
    const given = draws
      .toSorted((a, b) => a.path.length - b.path.length)
      .reduce((data, { path, value }) => setKey(data, path, value, scenarioSchema), base);
    return { given, scenario: read(given) };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function fixFor({ distribution: { kind }, numbers, value }: Draw): string {
  const { min, max } = numbers ?? {};
  const isOutside =
    typeof value === 'number' && (value <= (min?.value ?? NaN) || value >= (max?.value ?? NaN));
  if (!isOutside) return '';
  if (kind === 'choice' || kind === 'grid') return ` Take it out of the ${kind}.`;
  if (kind !== 'normal') return ` Narrow the ${kind} range.`;
  const limits = [min && `min: ${min.value}`, max && `max: ${max.value}`].filter(Boolean).join(', ');
  return ` Truncate the distribution: write ${limits} beside normal.`;
}

/** An error about one draw, at the line of its distribution. */
export function drawError(trial: number, draw: Draw, problem: string): InputError {
  const sentence = /[.?]$/.test(problem) ? problem : `${problem}.`;
  return new InputError(
    `${draw.place}: trial ${trial} draws ${shorten(JSON.stringify(draw.value))}: ${sentence}${fixFor(draw)}`,
  );
}

/** `base` is valid without the draws. */
export function trialScenario(trial: number, base: unknown, draws: readonly Draw[]): TrialScenario {
  const built = build(base, draws);
  if (!(built instanceof InputError)) return built;

  const problem = built.message.split('\n')[0].replace(`${LABEL}: `, '');
  const at: KeyPath = problem.split(': ')[0].split('.');
  const textOf = ({ path }: Draw): string[] => path.map(String);
  const isCause = (draw: Draw): boolean => {
    const others = draws.filter((other) => other !== draw);
    return !(build(base, others) instanceof InputError);
  };
  const named = draws.find((draw) => isWithin(at, textOf(draw)) && isWithin(textOf(draw), at));
  if (named) throw drawError(trial, named, problem.slice(problem.indexOf(': ') + 2));
  const near = draws.find((draw) => isWithin(at, textOf(draw)) || isWithin(textOf(draw), at));
  throw drawError(trial, draws.find(isCause) ?? near ?? draws[0], problem);
}
