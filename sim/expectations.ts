import { EAR_NAMES, type EarName } from '../dsp/stereo.js';
import { didYouMean } from '../formats/config/suggest.js';
import { METRIC_NAMES, type MetricName } from './metric-info.js';
import type { Expectation, RunResult } from './result.js';
import type { Scenario } from './scenario/schema.js';

/** Read from the right, since an id may hold dots. */
export function splitKey(key: string): { id: string; ear: string; metric: string } {
  const parts = key.split('.');
  return { id: parts.slice(0, -2).join('.'), ear: parts.at(-2) ?? '', metric: parts.at(-1)! };
}

/** Why a line of `expect` can never be judged, if so. */
export function expectationProblem(key: string, { controllers, expect }: Scenario): string | undefined {
  const { id, ear, metric } = splitKey(key);
  const ids = controllers.map((controller) => controller.id);
  if (id === '') return `expected controller.ear.metric, such as ${ids[0]}.left.attenuationDb`;
  const parts = [
    ['controller', id, ids],
    ['ear', ear, EAR_NAMES],
    ['metric', metric, METRIC_NAMES],
  ] as const;
  for (const [what, found, known] of parts) {
    if ((known as readonly string[]).includes(found)) continue;
    const near = didYouMean(found, known);
    return `there is no ${what} "${found}". ${near ? `Write ${near}` : `Choose from ${known.join(', ')}`}`;
  }
  const { min, max } = expect[key];
  if (min === undefined && max === undefined) return 'has no limit. Write { min: 15 }, { max: 1 } or both';
  if (min !== undefined && max !== undefined && min > max) return `min ${min} is above max ${max}. Swap them`;
  return undefined;
}

export function judge(
  expect: Scenario['expect'],
  runs: readonly Pick<RunResult, 'id' | EarName>[],
): Expectation[] {
  return Object.entries(expect).map(([key, limits]) => {
    const { id, ear, metric } = splitKey(key);
    const value = runs.find((run) => run.id === id)?.[ear as EarName][metric as MetricName];
    if (value === undefined) return { key, ...limits, passed: false };
    return {
      key,
      ...limits,
      value,
      passed: value >= (limits.min ?? value) && value <= (limits.max ?? value),
    };
  });
}

export function limitsText({ min, max }: { min?: number; max?: number }): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  return min === undefined ? `at most ${max}` : `at least ${min}`;
}
