import type { Recorded } from '../../hil/session/run/index.js';
import { blocksOf } from '../../hil/session/run/judge.js';
import { Excerpts } from '../../sim/excerpts.js';
import { judge } from '../../sim/expectations.js';
import { Recorder } from '../../sim/node/recorder.js';
import type { ResultsFolder } from '../../sim/node/results-folder.js';
import { pathCurves } from '../../sim/path-curves.js';
import type { Result, RunResult } from '../../sim/result.js';
import { VERSION } from '../../sim/version.generated.js';
import { runWarnings } from '../../sim/warnings.js';
import { commitRunFolder } from '../run-folder.js';

/** Writes a bench session as `run` writes a simulation, with the measured paths and each take's simulation. */
export function writeTakes(folder: ResultsFolder, recorded: Recorded): Result {
  const { scene, files, simulation, calibration, bench, takes } = recorded;
  const { scenario, totalFrames } = scene;
  for (const [name, bytes] of files) folder.write(name, bytes);
  const excerpts = new Excerpts(totalFrames, scenario.sampleRate);
  for (const { run, take, reproduced } of takes) {
    const recorder = new Recorder(folder, scenario.sampleRate, take.frames);
    try {
      for (const block of blocksOf(take, reproduced)) {
        recorder.add(run.id, block);
        excerpts.add(run.id, block);
      }
    } finally {
      recorder.close();
    }
  }

  const runs = takes.map(({ run }, k): RunResult => {
    const { status, left, right } = simulation.result.runs[k];
    return { ...run, simulated: { status, left, right } };
  });
  const warnings = takes.flatMap(({ run, warnings }) => [
    ...(run.failure ? [`${run.id} is invalid. ${run.failure.cause}`] : runWarnings(run, scenario)),
    ...warnings,
  ]);
  const result: Result = {
    version: 1,
    earbenchVersion: VERSION,
    scenario,
    bench,
    warnings: [...recorded.warnings, ...warnings],
    runs,
    expectations: judge(scenario.expect, runs),
  };
  commitRunFolder(folder, {
    result,
    curves: new Map(takes.map(({ run, curves }) => [run.id, curves])),
    simulatedCurves: simulation.curves,
    // The scene's driver is the calibration, so one curve shows both.
    paths: pathCurves(scene, calibration).filter(({ label }) => !label.endsWith('calibration')),
    clips: excerpts.list(),
    clipStartS: excerpts.startS,
  });
  return result;
}
