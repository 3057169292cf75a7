import { checkConfig, readConfig, type Config } from '../../formats/config/read.js';
import { InputError } from '../../formats/input-error.js';
import { completeScenario, stemOf } from './complete.js';
import { breachesOf } from './rules/index.js';
import { scenarioSchema, type Scenario } from './schema.js';

export type ScenarioConfig = Config<Scenario>;

/** Validates YAML text or plain data. `name` is for messages, and is the title if the scenario has none. `adapt` changes it before its keys are held against each other. */
export function readScenario(
  source: string | object,
  name: string,
  overrides: readonly string[] = [],
  adapt = (scenario: Scenario): Scenario => scenario,
): ScenarioConfig {
  const config =
    typeof source === 'string'
      ? readConfig(source, name, scenarioSchema, overrides)
      : checkConfig(source, name, scenarioSchema, overrides);
  const scenario = adapt(completeScenario(config.value, stemOf(name)));
  const breaches = new Set(
    breachesOf(scenario).map(([path, message]) => `${config.place(path)}: ${message}.`),
  );
  if (breaches.size > 0) throw new InputError([...breaches].join('\n'));
  return { ...config, value: scenario };
}
