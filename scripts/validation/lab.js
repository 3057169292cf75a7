import { join, resolve } from 'node:path';
import { loadScenario } from '../../dist/sim/node/load.js';
import { buildScene } from '../../dist/sim/scene/build.js';
import { simulate } from '../../dist/sim/simulate.js';

export const DATA_FOLDER = resolve(
  process.env.EARBENCH_DATA ?? join(import.meta.dirname, '../../../shared/data'),
);
export const dataFile = (...parts) => join(DATA_FOLDER, ...parts);

export const EARS = ['left', 'right'];
/** The report's learning curve is smoothed over 0.2 s, which hides the first steps. */
const WINDOW_S = 0.005;

/** Sums desired and error energy in short windows, from the time at which sound can first leave the driver. */
function addBlock(windows, { start, frames, desired, reproduced }, { sampleRate, latencySamples }) {
  for (let n = Math.max(0, latencySamples - start); n < frames; n++) {
    const k = Math.floor((start + n - latencySamples) / (WINDOW_S * sampleRate));
    windows[k] ??= { endS: (k + 1) * WINDOW_S, desired: [0, 0], error: [0, 0] };
    for (let ear = 0; ear < 2; ear++) {
      windows[k].desired[ear] += desired[ear][n] ** 2;
      windows[k].error[ear] += (desired[ear][n] - reproduced[ear][n]) ** 2;
    }
  }
}

async function simulateOnce(input) {
  const { config, readFile } = await loadScenario(input);
  const scene = await buildScene(config, readFile);
  const windows = Object.fromEntries(scene.scenario.controllers.map(({ id }) => [id, []]));
  const { result, curves } = await simulate(scene, {
    onBlock: (id, block) => block.desired && addBlock(windows[id], block, scene.scenario),
  });
  const extended = (run, ear) => ({
    ...run[EARS[ear]],
    /** Infinite if it is never reached. */
    secondsTo: (db) =>
      windows[run.id].find(({ desired, error }) => desired[ear] > 10 ** (db / 10) * error[ear])?.endS ??
      Infinity,
  });
  return Object.fromEntries(
    result.runs.map((run) => [
      run.id,
      { ...run, left: extended(run, 0), right: extended(run, 1), curves: curves.get(run.id) },
    ]),
  );
}

const known = new Map();

/** A scenario's runs by id, simulated as `earbench run` would, and only once however many tables ask. */
export function runs(scenario) {
  const key = JSON.stringify(scenario);
  if (!known.has(key)) known.set(key, simulateOnce(scenario));
  return known.get(key);
}

/** Maps one item at a time, so that only one scene is in memory. */
export async function each(items, make) {
  const made = [];
  for (const item of items) made.push(await make(item));
  return made;
}
