// The entry point of a worker thread.
import { InputError } from '../../../formats/input-error.js';
import type { ReadFile } from '../../scene/inputs.js';
import { runTrial, type TrialOutcome } from '../../study/run-trial.js';
import { startModule } from '../module/start.js';
import type { Task } from './pool.js';

/** A queue's worker may serve several studies in turn. */
const STUDIES_KEPT = 4;

/** By study, then by name. Decoding is cached by the identity of these arrays. */
const kept = new Map<string, Map<string, Uint8Array>>();

export default async function work({ study, given, files, moduleFolder }: Task): Promise<TrialOutcome> {
  const own = kept.get(study) ?? new Map<string, Uint8Array>();
  kept.delete(study);
  kept.set(study, own);
  if (kept.size > STUDIES_KEPT) kept.delete(kept.keys().next().value!);
  // Copied once, since not every decoder takes shared memory.
  for (const [name, shared] of files) if (!own.has(name)) own.set(name, new Uint8Array(shared).slice());

  const readFile: ReadFile = (name) => {
    const bytes = own.get(name);
    return bytes
      ? Promise.resolve(bytes)
      : Promise.reject(new InputError(`${name}: did not come with the study.`));
  };
  if (moduleFolder === undefined) return runTrial(given, readFile);
  const outcome = await runTrial(given, readFile, async (name) =>
    startModule(await readFile(name), moduleFolder),
  );
  // What a module printed last would be lost with the thread.
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
  return outcome;
}
