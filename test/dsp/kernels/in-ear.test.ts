import { describe, expect, it } from 'vitest';
import { RvssNlms } from '../../../dsp/kernels/rvss.js';
import { Whitener } from '../../../dsp/kernels/whitener.js';
import { directConvolution, matchDb, noise, powerDb } from '../../support/signals.js';
import { PlainRvss } from './twins.js';

const TAPS = 32;

/** Returns the weights, in the order of time, after each cycle. */
function identify(filter, x, d) {
  const padded = Float32Array.of(...new Float32Array(TAPS), ...x);
  return Array.from({ length: x.length / (2 * TAPS) }, (_, cycle) => {
    filter.input.set(padded.subarray(2 * TAPS * cycle, 2 * TAPS * cycle + 3 * TAPS));
    filter.desired.set(d.subarray(2 * TAPS * cycle, 2 * TAPS * (cycle + 1)));
    filter.adapt();
    return filter.weights.toReversed();
  });
}

describe('RVSS-NLMS', () => {
  const [x, hiss, first, second] = [noise(64 * 400, 1), noise(64 * 400, 2), noise(TAPS, 3), noise(TAPS, 4)];
  const [before, after] = [first, second].map((system) => directConvolution(x, system));
  const recording = (at) => Float32Array.from(x, (_, n) => at(n) + 0.01 * hiss[n]);
  const changing = recording((n) => (n < 64 * 300 ? before[n] : after[n]));

  it('equals its plain twin', () => {
    const [simd, plain] = [RvssNlms, PlainRvss].map((Filter) => identify(new Filter(TAPS, 6), x, changing));
    for (const cycle of [0, 5, 299, 302, 399]) expect(matchDb(simd[cycle], plain[cycle])).toBeGreaterThan(80);
  });

  it('settles below the noise that NLMS would keep, and still recovers from a change', () => {
    const weights = identify(new RvssNlms(TAPS, 6), x, changing);
    // With a step of 1, NLMS leaves weight errors whose total power is the noise's.
    const nlmsDb = powerDb(before) + 40;
    expect(matchDb(weights[299], first)).toBeGreaterThan(nlmsDb + 6);
    expect(matchDb(weights[320], second)).toBeGreaterThan(nlmsDb - 6);
  });

  it('ignores a click', () => {
    const weights = identify(
      new RvssNlms(TAPS, 6),
      x,
      recording((n) => before[n] + (n === 64 * 300 + 60 ? 1000 : 0)),
    );
    expect(matchDb(weights[300], first)).toBeGreaterThan(50);
  });
});

it('whitens an all-pole signal back to its innovation, and filters the recording alike', () => {
  const innovation = noise(256 * 100, 5);
  const colored = new Float32Array(innovation.length);
  innovation.forEach(
    (value, n) => (colored[n] = value + 1.9 * (colored[n - 1] ?? 0) - 0.92 * (colored[n - 2] ?? 0)),
  );
  const whitener = new Whitener(2, 256, 128, 0);
  const [playback, recording] = [new Float32Array(384), new Float32Array(256)];
  for (let at = 0; at < colored.length; at += 256) {
    const block = colored.subarray(at, at + 256);
    whitener.process(
      block,
      block.map((value) => 2 * value),
      playback,
      recording,
    );
  }
  expect(matchDb(playback, innovation.subarray(-384))).toBeGreaterThan(25);
  expect(
    matchDb(
      recording,
      playback.subarray(128).map((value) => 2 * value),
    ),
  ).toBeGreaterThan(120);
});
