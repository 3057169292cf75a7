import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Convolver } from '../../../dsp/kernels/convolver.js';
import { FastFft } from '../../../dsp/kernels/fft.js';
import { matchDb, noise } from '../../support/signals.js';
import { PlainConvolver } from './twins.js';

function filtered(convolver, input, blocks) {
  const output = new Float32Array(input.length);
  for (let at = 0, k = 0; at < input.length; k++) {
    const frames = Math.min(blocks[k % blocks.length], input.length - at);
    convolver.process(input.subarray(at), output.subarray(at), frames);
    at += frames;
  }
  return output;
}

it('equals the convolution sum for any length, delay and blocks', () => {
  const blocks = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 5 });
  const cases = fc.property(fc.integer({ min: 1, max: 5000 }), fc.nat(1500), blocks, (taps, delay, sizes) => {
    const [response, input] = [noise(taps, 2), noise(8000, 3)];
    const expected = filtered(new PlainConvolver(response, delay), input, [512]);
    expect(matchDb(filtered(new Convolver(response, delay), input, sizes), expected)).toBeGreaterThan(115);
  });
  fc.assert(cases, {
    seed: 1,
    numRuns: 40,
    examples: [
      [1, 0, [1]],
      [128, 0, [1]],
      [129, 127, [128]],
      [3, 128, [16]],
      [1, 256, [7]],
    ],
  });
});

it('adds to the output, and filters in place', () => {
  const output = Float32Array.of(10, 10, 10);
  new Convolver([1, 2]).addTo(Float32Array.of(1, 0, 3), output, 3);
  expect([...output]).toEqual([11, 12, 13]);
  new Convolver([0, 1]).process(output, output, 3);
  expect([...output]).toEqual([0, 11, 12]);
});

it('keeps working while later filters make the memory grow', () => {
  const [response, input] = [noise(1000, 2), noise(4000, 3)];
  const early = new Convolver(response);
  FastFft.ofSize(1 << 22);
  for (let k = 0; k < 4; k++) new Convolver(new Float32Array(400_000));
  expect(
    matchDb(filtered(early, input, [256]), filtered(new PlainConvolver(response), input, [256])),
  ).toBeGreaterThan(115);
});
