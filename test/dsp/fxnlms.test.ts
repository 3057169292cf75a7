import { describe, expect, it } from 'vitest';
import { controllerSchema, createController } from '../../dsp/controllers/index.js';
import { Convolver } from '../../dsp/kernels/convolver.js';
import { directConvolution, matchDb, noise } from '../support/signals.js';

const both = (taps) => [Float32Array.from(taps), Float32Array.from(taps)];
const [driver, toInner, toOuter] = [
  [0.9, 0.4, -0.2],
  [0, 0, 0.5, -0.3, 0.2, 0.1],
  [0, 1, 0.3],
];
const [LENGTH, LATENCY, DELAY, MU, MU_R] = [3000, 3, 2, 0.05, 0.02];
const device = {
  sampleRate: 48000,
  latencySamples: LATENCY,
  calibration: {
    driverToInner: both(driver),
    driverToOuter: both([0]),
    noisePower: { inner: [0, 0], outer: [0, 0] },
  },
  targets: [
    {
      toInner: both(toInner),
      toOuter: both(toOuter),
      filter: (path, _, delay) => new Convolver({ toInner, toOuter }[path], delay),
    },
  ],
};

/** Ranjan and Gan's figure 17, sample by sample, with a loop delay and with 1 % of each norm's mean added to it. */
function paper(x, rExt, rInt, compensated) {
  const late = (h, samples) => [...Array(samples).fill(0), ...h];
  const d = directConvolution(x, late(toInner, LATENCY + DELAY));
  const xExt = directConvolution(x, toOuter);
  const filter = (taps, source, reference, step) => ({
    w: new Float64Array(taps),
    source,
    reference,
    step,
    norms: [],
  });
  const throughDriver = (signal) => directConvolution(signal, late(driver, LATENCY));
  const equalizers = [filter(24, x, throughDriver(x), MU), filter(8, xExt, throughDriver(xExt), MU)];
  const estimator = filter(8, rExt, rExt, -MU_R);
  const apply = (w, signal, n) => w.reduce((sum, weight, k) => sum + weight * (signal[n - k] ?? 0), 0);
  const [u, y] = [new Float64Array(LENGTH), new Float64Array(LENGTH)];
  for (let n = 0; n < LENGTH; n++) {
    const played = apply(late(driver, LATENCY), u, n);
    y[n] = played + rInt[n];
    u[n] = equalizers.reduce((sum, { w, source }) => sum + apply(w, source, n), 0);
    let e = d[n] + apply(estimator.w, rExt, n) - y[n];
    if (compensated)
      e += played - equalizers.reduce((sum, { w, reference }) => sum + apply(w, reference, n), 0);
    for (const { w, reference, step, norms } of [...equalizers, estimator]) {
      if (step > 0 ? d[n] === 0 && norms.length === 0 : rExt[n] === 0) continue;
      norms.push(w.reduce((sum, _, k) => sum + (reference[n - k] ?? 0) ** 2, 0));
      const norm = norms.at(-1) + (0.01 * norms.reduce((a, b) => a + b)) / norms.length;
      w.forEach((_, k) => (w[k] += (step * e * (reference[n - k] ?? 0)) / norm));
    }
  }
  return { u, y };
}

describe.each(['direct', 'compensated'])('the hybrid with update: %s', (update) => {
  const x = noise(LENGTH, 1);
  // The real source starts late and at full level, so that the step gates stay out of the comparison.
  const rExt = noise(LENGTH, 2).map((value, n) => (n < 500 ? 0 : n === 500 ? 5 : value));
  const rInt = directConvolution(rExt, [0, 0.3, 0.1]);
  const { u, y } = paper(x, rExt, rInt, update === 'compensated');

  it.each([1, 7, LENGTH])("follows the paper's equations in blocks of %i", (block) => {
    const options = { type: 'hybrid', update, conventionalTaps: 24, modifiedTaps: 8, realTaps: 8 };
    const steps = { stepSize: MU, realStepSize: MU_R, modelingDelaySamples: DELAY };
    const controller = createController(controllerSchema.parse({ ...options, ...steps }), device);
    const [inner, drive] = [Float32Array.from(y), new Float32Array(LENGTH)];
    for (let at = 0; at < LENGTH; at += block) {
      const from = (signal) => [signal.subarray(at), signal.subarray(at)];
      const input = {
        frames: Math.min(block, LENGTH - at),
        inner: from(inner),
        outer: from(rExt),
        program: [x.subarray(at)],
      };
      controller.process(input, from(drive));
    }
    expect(matchDb(drive, u)).toBeGreaterThan(80);
  });
});
