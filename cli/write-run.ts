import { Excerpts } from '../sim/excerpts.js';
import { LEAST_BYTES_PER_FRAME, Recorder } from '../sim/node/recorder.js';
import { pathCurves } from '../sim/path-curves.js';
import type { Result } from '../sim/result.js';
import type { Scene } from '../sim/scene/scene.js';
import { simulate, type SimulateOptions } from '../sim/simulate.js';
import { commitRunFolder, openRunFolder } from './run-folder.js';

/** Simulates a scene, and replaces the results in the folder `out`. `inputs` are files that must survive. */
export async function writeRun(
  scene: Scene,
  out: string,
  inputs: Iterable<string>,
  options: SimulateOptions,
): Promise<Result> {
  const { scenario, totalFrames } = scene;
  const folder = openRunFolder(out, scenario, inputs);
  const recorder = new Recorder(folder, scenario.sampleRate, totalFrames);
  const excerpts = new Excerpts(totalFrames, scenario.sampleRate);
  try {
    folder.needsRoomFor(scenario.controllers.length * totalFrames * LEAST_BYTES_PER_FRAME);
    const { result, curves, calibration } = await simulate(scene, {
      ...options,
      forReport: true,
      onBlock(id, block) {
        recorder.add(id, block);
        excerpts.add(id, block);
      },
    });
    const paths = pathCurves(scene, calibration);
    commitRunFolder(folder, { result, curves, paths, clips: excerpts.list(), clipStartS: excerpts.startS });
    return result;
  } finally {
    recorder.close();
    folder.discard();
  }
}
