import { createController } from '../../dsp/controllers/index.js';
import { deviceFor } from '../../sim/device.js';
import { simulated } from '../support/simulate.js';
import { bestTimes, report } from './timing.js';

const BLOCK = 256;

/** A job that gives a new controller the microphone signals of its own recorded run, and the time of each block. */
async function replay(type) {
  const { scene, calibration, signals } = await simulated({
    durationS: 10,
    latencySamples: BLOCK,
    room: { rt60S: 0.08 },
    sources: [{}, { role: 'real', azimuthDeg: 40, levelDb: -40 }],
    controllers: [{ type }],
    events: [{ atS: 5, reseat: true }],
  });
  const [options] = scene.scenario.controllers;
  const program = new Float32Array(scene.totalFrames);
  scene.virtual[0].start()(program);
  const inputs = Array.from({ length: Math.floor(scene.totalFrames / BLOCK) }, (_, k) => {
    const cut = (signal) => signal.subarray(k * BLOCK, (k + 1) * BLOCK);
    return {
      frames: BLOCK,
      inner: signals[type].inner.map(cut),
      outer: signals[type].outer.map(cut),
      program: [cut(program)],
    };
  });
  const drive = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  return () => {
    const controller = createController(options, deviceFor(options, scene, calibration));
    return inputs.map((input) => {
      const start = performance.now();
      controller.process(input, drive);
      return performance.now() - start;
    });
  };
}

export async function controllers() {
  const replays = [await replay('kalman'), await replay('hybrid')];
  const [kalman, hybrid] = await bestTimes(replays);
  report(
    'Binaural kalman: cost over hybrid',
    kalman / hybrid,
    { max: 1 },
    `${(100 * kalman).toFixed(0)} against ${(100 * hybrid).toFixed(0)} ms a second`,
  );

  // It adapts every 512 samples, so in every second block.
  const deadlineMs = BLOCK / 48;
  const adapting = [0, 1, 2].flatMap(() => replays[0]().filter((_, k) => k % 2 === 1)).sort((a, b) => a - b);
  const percentAt = (share) => (100 * adapting[Math.floor(share * adapting.length)]) / deadlineMs;
  report(
    'Binaural kalman: median % of a 256-sample deadline',
    percentAt(0.5),
    { max: 25 },
    `99.9th percentile ${percentAt(0.999).toFixed(0)} %`,
  );
}
