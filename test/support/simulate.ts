import { readFileSync } from 'node:fs';
import { encodeWav } from '../../formats/wav-writer.js';
import { readScenario } from '../../sim/scenario/read.js';
import { buildScene } from '../../sim/scene/build.js';
import { simulate } from '../../sim/simulate.js';
import { dataFile } from './data-folder.js';

export const wav = (channels, sampleRate = 48000) =>
  encodeWav({ sampleRate, channels: channels.map((samples) => Float32Array.from(samples)) });

/** `files` holds bytes by name; other names are read from disk. */
export function sceneOf(scenario, files = {}) {
  return buildScene(
    readScenario(scenario, 'test.yaml'),
    async (name) => files[name] ?? new Uint8Array(readFileSync(name)),
  );
}

/** Runs a scenario in memory. `runs` and `signals` are keyed by controller id. */
export async function simulated(scenario, files = {}, options = {}) {
  const scene = await sceneOf(scenario, files);
  const signals = {};
  const simulation = await simulate(scene, {
    ...options,
    onBlock(id, { start, frames, ...block }) {
      for (const [name, pair] of Object.entries(block).filter(([, value]) => Array.isArray(value))) {
        const kept = ((signals[id] ??= {})[name] ??= pair.map(() => new Float32Array(scene.totalFrames)));
        pair.forEach((samples, ear) => kept[ear].set(samples.subarray(0, frames), start));
      }
    },
  });
  const runs = Object.fromEntries(simulation.result.runs.map((run) => [run.id, run]));
  return { ...simulation, scene, signals, runs };
}

export const dualMicHeadset = {
  type: 'measured',
  driverToInner: { file: dataFile('dual-mic/driver.wav'), channels: [1, 4] },
};

export function dualMicSource(role, azimuth, rest = {}) {
  const file = dataFile(`dual-mic/source-${azimuth}.wav`);
  return { role, toOuter: { file, channels: [1, 2] }, toInner: { file, channels: [3, 4] }, ...rest };
}

export const MUSIC = { file: dataFile('audio/music-vibe-ace.wav') };
export const KEMAR = { sofa: dataFile('hrtf/MIT_KEMAR_normal_pinna.sofa'), measuredAt: 'drum' };
export const seating = (model, pass) => ({
  driverToInner: { file: dataFile(`headphones/${model}/pass${String(pass).padStart(2, '0')}.wav`) },
});
