import { InputError } from '../../formats/input-error.js';
import { readScenario } from '../scenario/read.js';
import type { RunResult } from '../result.js';
import { buildScene, type LoadModule } from '../scene/build.js';
import type { ReadFile } from '../scene/inputs.js';
import { simulate } from '../simulate.js';
import type { Trial } from './plan.js';
import { profilesOf } from './profiles.js';
import type { TrialRecord } from './trial-record.js';

/** What a worker answers. */
export type TrialOutcome = Pick<TrialRecord, 'runs' | 'warnings'> | { readonly failure: string };

export function failureOf(error: unknown): TrialOutcome {
  if (error instanceof InputError) return { failure: error.message };
  return {
    failure: `earbench hit a bug of its own: ${error instanceof Error ? error.message : String(error)}`,
  };
}

function reasonOf({ failure, divergence }: RunResult): { reason: string } | undefined {
  if (failure) return { reason: `Failed at ${failure.atS.toFixed(3)} s. ${failure.cause}` };
  return (
    divergence && {
      reason: `Diverged at ${divergence.atS.toFixed(3)} s (${divergence.ear} ear). ${divergence.cause}`,
    }
  );
}

/** Simulates one trial's scenario. It never throws: a failure is an outcome. */
export async function runTrial(
  given: unknown,
  readFile: ReadFile,
  loadModule?: LoadModule,
): Promise<TrialOutcome> {
  try {
    const scene = await buildScene(readScenario(given as object, 'scenario'), readFile, loadModule);
    const { result, curves } = await simulate(scene);
    const runs = result.runs.map((run) => {
      const { id, status, left, right } = run;
      return { id, status, ...reasonOf(run), left, right, profiles: profilesOf(curves.get(id)!) };
    });
    return { runs, warnings: result.warnings };
  } catch (error) {
    return failureOf(error);
  }
}

export function recordOf({ number, draws, scenario }: Trial, outcome: TrialOutcome): TrialRecord {
  const drawn = { trial: number, values: Object.fromEntries(draws.map(({ key, value }) => [key, value])) };
  if (!('failure' in outcome)) return { ...drawn, runs: outcome.runs, warnings: outcome.warnings };
  const failed = { status: 'failed', reason: outcome.failure, left: {}, right: {}, profiles: {} } as const;
  return { ...drawn, runs: scenario.controllers.map(({ id }) => ({ id, ...failed })), warnings: [] };
}
