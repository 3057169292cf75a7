import { InputError } from '../../../../formats/input-error.js';
import { Excerpts } from '../../../../sim/excerpts.js';
import { pathCurves } from '../../../../sim/path-curves.js';
import type { ScenarioConfig } from '../../../../sim/scenario/read.js';
import { buildScene } from '../../../../sim/scene/build.js';
import type { ReadFile } from '../../../../sim/scene/inputs.js';
import { simulate } from '../../../../sim/simulate.js';
import type { Finished, Progress } from '../protocol.js';
import { LearningSoFar } from './learning-so-far.js';

const PROGRESS_MS = 120;

function refuseModule(name: string): never {
  throw new InputError(
    `the notebook cannot run your own code (${name}). Remove this controller here, or use earbench run.`,
  );
}

/** What `earbench run` does, less the files. */
export async function run(
  config: ScenarioConfig,
  readFile: ReadFile,
  stop: AbortSignal,
  report: (progress: Progress) => void,
): Promise<Finished> {
  const scene = await buildScene(config, readFile, refuseModule);
  const { scenario, totalFrames } = scene;
  const excerpts = new Excerpts(totalFrames, scenario.sampleRate);
  const learning = new LearningSoFar(totalFrames, scenario.sampleRate);
  let dueMs = 0;
  const { result, curves, calibration } = await simulate(scene, {
    forReport: true,
    onBlock(id, block) {
      stop.throwIfAborted();
      excerpts.add(id, block);
      learning.add(id, block);
    },
    onProgress(share) {
      if (share === 0 || performance.now() < dueMs) return;
      report({ scenario, share, curves: learning.curves() });
      dueMs = performance.now() + PROGRESS_MS;
    },
  });
  const paths = pathCurves(scene, calibration);
  return { result, curves, paths, clips: excerpts.list(), clipStartS: excerpts.startS };
}
