import { Convolver } from '../../dsp/kernels/convolver.js';
import { NlmsBank } from '../../dsp/kernels/nlms.js';
import { PlainConvolver, PlainNlmsBank } from '../dsp/kernels/twins.js';
import { noise } from '../support/signals.js';
import { bestTimes, report } from './timing.js';

const SAMPLES = 256 * 200;
const [input, target] = [noise(SAMPLES, 1), noise(SAMPLES, 2)];
const perSample = (seconds) => `${((1e9 * seconds) / SAMPLES).toFixed(0)} ns`;

function identify(Bank) {
  const bank = new Bank([{ taps: 1024, inputs: 1, predicts: true, drives: false, memorySamples: 96000 }]);
  bank.filters[0].steps.fill(0.1);
  return () => {
    for (let at = 0; at < SAMPLES; at += 256) {
      bank.filters[0].references[0].set(input.subarray(at, at + 256));
      bank.error.set(target.subarray(at, at + 256));
      bank.process(256);
    }
  };
}

function filter(Filter) {
  const [convolver, output] = [new Filter(noise(2048, 3)), new Float32Array(256)];
  return () => {
    for (let at = 0; at < SAMPLES; at += 256) convolver.process(input.subarray(at, at + 256), output, 256);
  };
}

export async function kernels() {
  const [plain, simd] = await bestTimes([identify(PlainNlmsBank), identify(NlmsBank)], 9);
  report(
    'NLMS, 1024 taps: speed over the plain twin',
    plain / simd,
    { min: 10 },
    `${perSample(simd)} against ${perSample(plain)} a sample`,
  );
  const [sum, partitioned] = await bestTimes([filter(PlainConvolver), filter(Convolver)], 9);
  report(
    'Convolution, 2048 taps: speed over the plain twin',
    sum / partitioned,
    undefined,
    `${perSample(partitioned)} against ${perSample(sum)} a sample`,
  );
}
