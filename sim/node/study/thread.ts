// The entry point of a worker thread.
import { InputError } from '../../../formats/input-error.js';
import { runTrial, type TrialOutcome } from '../../study/run-trial.js';
import type { Task } from './pool.js';

/** A queue's worker may serve several studies in turn. */
const STUDIES_KEPT = 4;

/** By study, then by name. Decoding is cached by the identity of these arrays. */
const kept = new Map<string, Map<string, Uint8Array>>();

export default function work({ study, given, files }: Task): Promise<TrialOutcome> {
  const own = kept.get(study) ?? new Map<string, Uint8Array>();
  kept.delete(study);
  kept.set(study, own);
  if (kept.size > STUDIES_KEPT) kept.delete(kept.keys().next().value!);
  // Copied once, since not every decoder takes shared memory.
  for (const [name, shared] of files) if (!own.has(name)) own.set(name, new Uint8Array(shared).slice());

  return runTrial(given, (name) => {
    const bytes = own.get(name);
    return bytes
      ? Promise.resolve(bytes)
      : Promise.reject(new InputError(`${name}: did not come with the study.`));
  });
}
