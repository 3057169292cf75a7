import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Convolver } from '../../dsp/kernels/convolver.js';
import { NlmsBank } from '../../dsp/kernels/nlms.js';
import { PlainConvolver, PlainNlmsBank } from '../dsp/kernels/twins.js';
import { noise } from '../support/signals.js';
import { bestTimes, folder, report, works } from './timing.js';

const [SAMPLES, TAPS, STEP] = [256 * 400, 1024, 0.1];
const [input, target] = [noise(SAMPLES, 1), noise(SAMPLES, 2)];
const perSample = (seconds) => `${((1e9 * seconds) / SAMPLES).toFixed(0)} ns`;
const baseline = (file) => join(import.meta.dirname, 'baselines', file);

/** A job that adapts a new filter, and returns its time and its error's mean power. */
function identify(Bank, block) {
  const cut = (signal) =>
    Array.from({ length: SAMPLES / block }, (_, k) => signal.subarray(k * block, (k + 1) * block));
  const [inputs, targets, errors] = [cut(input), cut(target), new Float32Array(SAMPLES + 256)];
  return () => {
    const bank = new Bank([{ taps: TAPS, inputs: 1, predicts: true, drives: false, memorySamples: 96000 }]);
    const [{ steps, references }] = bank.filters;
    steps.fill(STEP);
    const start = performance.now();
    for (let k = 0; k < inputs.length; k++) {
      references[0].set(inputs[k]);
      bank.error.set(targets[k]);
      bank.process(block);
      errors.set(bank.error, k * block);
    }
    const seconds = (performance.now() - start) / 1000;
    return [seconds, errors.subarray(0, SAMPLES).reduce((sum, e) => sum + e * e, 0) / SAMPLES];
  };
}

/** The same job in another program, which times its own loop. */
function outside(program, ...args) {
  // Settings that hold OpenBLAS to older processors would slow the baseline down.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const options = { input: Float32Array.from([...input, ...target]), encoding: 'utf8', env };
  return () =>
    execFileSync(program, [...args, `${TAPS}`, `${STEP}`], options)
      .split(' ')
      .map(Number);
}

function nlms() {
  const compiled = join(folder, 'nlms');
  // As the C program does, since the first round after another job finds the caches cold.
  const bestOfFive = (job) => () => Array.from({ length: 5 }, job).sort(([a], [b]) => a - b)[0];
  const jobs = {
    block: bestOfFive(identify(NlmsBank, 256)),
    short: bestOfFive(identify(NlmsBank, 64)),
    twin: identify(PlainNlmsBank, 256),
    ...(works('python3', '-c', 'import numpy') && { numpy: outside('python3', baseline('nlms.py')) }),
    ...(works('gcc', '-O3', '-march=native', '-ffast-math', baseline('nlms.c'), '-o', compiled) && {
      c: outside(compiled),
    }),
  };
  const best = {};
  for (let round = 0, ours; round < 9; round++) {
    for (const [name, job] of Object.entries(jobs)) {
      const [seconds, power] = job();
      ours ??= power;
      // Only the regularization differs, which shows in the first samples.
      if (!(Math.abs(power / ours - 1) < 0.02))
        throw new Error(`${name} left an error of ${power}, and we ${ours}`);
      best[name] = Math.min(best[name] ?? Infinity, seconds);
    }
  }
  const compare = (what, [a, b], goal) =>
    a && b
      ? report(`NLMS, ${TAPS} taps: ${what}`, a / b, goal, `${perSample(a)} against ${perSample(b)} a sample`)
      : console.log(`NLMS, ${TAPS} taps: ${what}: skipped, for want of its tool`);
  compare('speed over the plain twin', [best.twin, best.block], { min: 10 });
  compare('speed over a NumPy loop', [best.numpy, best.block], { min: 30 });
  compare('time over a C loop', [best.block, best.c], { max: 1.3 });
  compare('time over C, in blocks of 64', [best.short, best.c]);
}

function filter(Filter) {
  const [convolver, output] = [new Filter(noise(2048, 3)), new Float32Array(256)];
  return () => {
    for (let at = 0; at < SAMPLES; at += 256) convolver.process(input.subarray(at, at + 256), output, 256);
  };
}

export async function kernels() {
  nlms();
  const [sum, partitioned] = await bestTimes([filter(PlainConvolver), filter(Convolver)], 9);
  report(
    'Convolution, 2048 taps: speed over the plain twin',
    sum / partitioned,
    undefined,
    `${perSample(partitioned)} against ${perSample(sum)} a sample`,
  );
}
