import { runReport } from '../notebooks/report/run-report.js';
import { CURVE_FILES, curveTables } from '../sim/curve-tables.js';
import { Excerpts } from '../sim/excerpts.js';
import { RECORDED, Recorder } from '../sim/node/recorder.js';
import { ResultsFolder } from '../sim/node/results-folder.js';
import { pathCurves } from '../sim/path-curves.js';
import type { Result } from '../sim/result.js';
import type { Scene } from '../sim/scene/scene.js';
import { simulate, type SimulateOptions } from '../sim/simulate.js';

/** Simulates a scene, and replaces the results in the folder `out`. `inputs` are files that must survive. */
export async function writeRun(
  scene: Scene,
  out: string,
  inputs: Iterable<string>,
  options: SimulateOptions,
): Promise<Result> {
  const { scenario, totalFrames } = scene;
  const runFiles = [...RECORDED.map((signal) => `${signal}.wav`), ...CURVE_FILES];
  const names = scenario.controllers.flatMap(({ id }) => runFiles.map((file) => `${id}/${file}`));
  const folder = new ResultsFolder(out, ['result.json', 'report.html', ...names], inputs);
  const recorder = new Recorder(folder, scenario.sampleRate, totalFrames);
  const excerpts = new Excerpts(totalFrames, scenario.sampleRate);
  try {
    const { result, curves, calibration } = await simulate(scene, {
      ...options,
      forReport: true,
      onBlock(id, block) {
        recorder.add(id, block);
        excerpts.add(id, block);
      },
    });
    for (const [id, runCurves] of curves) {
      for (const [file, csv] of curveTables(runCurves)) folder.write(`${id}/${file}`, csv);
    }
    const paths = pathCurves(scene, calibration);
    folder.write(
      'report.html',
      runReport({ result, curves, paths, clips: excerpts.list(), clipStartS: excerpts.startS }),
    );
    folder.write('result.json', `${JSON.stringify(result, null, 2)}\n`);
    folder.commit();
    return result;
  } finally {
    recorder.close();
    folder.discard();
  }
}
