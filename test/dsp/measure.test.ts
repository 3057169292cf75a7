import { describe, expect, it } from 'vitest';
import { mlsExcitation, mlsResponse, sweepExcitation } from '../../dsp/measure/excitation.js';
import { distortionDb, estimateFromPair, signalToNoiseDb } from '../../dsp/measure/quality.js';
import { delayBetween } from '../../dsp/measure/timing.js';
import { mls, MLS_ORDERS } from '../../dsp/signals/mls.js';
import { directConvolution, matchDb, noise, powerDb } from '../support/signals.js';

const PATH = noise(64).map((value, n) => value * 0.9 ** n);
const TAPS = 2000;
const EXCITATIONS = {
  sweep: sweepExcitation({ startHz: 10, endHz: 24000, durationS: 1.5, sampleRate: 48000 }, 0.5, TAPS),
  mls: mlsExcitation(14, 0.5, TAPS),
};

function estimate(excitation, path, { noiseRms = 0, bend = (x) => x } = {}) {
  const sound = directConvolution(excitation.signal, path, excitation.frames).map(bend);
  const [first, second] = [1, 2].map((seed) =>
    noise(sound.length, seed).map((value, n) => sound[n] + noiseRms * value),
  );
  return estimateFromPair(excitation, first, second);
}

describe('a maximum-length sequence', () => {
  const orders = Array.from({ length: MLS_ORDERS.max - 1 }, (_, k) => k + 2);

  it.each(orders)('of order %i holds every word but zero once', (order) => {
    const sequence = mls(order);
    const seen = new Uint8Array(2 ** order);
    for (let n = 0, word = 0; n < sequence.length + order - 1; n++) {
      word = ((word << 1) | (sequence[n % sequence.length] < 0)) & (seen.length - 1);
      if (n >= order - 1) seen[word]++;
    }
    expect(seen.lastIndexOf(0)).toBe(0);
  });

  it('gives a response exactly, with its gain at 0 Hz', () => {
    const sequence = mls(7);
    const period = Float32Array.from(directConvolution([...sequence, ...sequence], PATH).subarray(127));
    expect(matchDb(mlsResponse(period, sequence), PATH)).toBeGreaterThan(120);
  });
});

describe.each(Object.entries(EXCITATIONS))('a measurement by %s', (_, excitation) => {
  it('states its own error as its signal-to-noise ratio, and does not take noise for distortion', () => {
    const measured = estimate(excitation, PATH, { noiseRms: 0.01 });
    const truth = Float32Array.from({ length: TAPS }, (_, n) => PATH[n] ?? 0);
    expect(Math.abs(signalToNoiseDb(measured) - matchDb(measured.response, truth))).toBeLessThan(1.5);
    expect(signalToNoiseDb(measured)).toBeGreaterThan(40);
    expect(distortionDb(measured)).toBeUndefined();
  });
});

it('a sweep finds the second harmonic of a square law', () => {
  // x + εx² at amplitude A has a second harmonic of εA/2.
  const measured = estimate(EXCITATIONS.sweep, [1], { bend: (x) => x + 0.04 * x * x });
  expect(distortionDb(measured)).toBeCloseTo(20 * Math.log10((0.04 * 0.5) / 2), 0);
});

it('an MLS finds the power of the distortion', () => {
  const path = PATH.map((tap) => tap / 4);
  const sound = directConvolution(EXCITATIONS.mls.signal, path);
  const mean = 10 ** (powerDb(sound) / 10);
  const expected = powerDb(sound.map((x) => 0.04 * (x * x - mean))) - powerDb(sound);
  const measured = estimate(EXCITATIONS.mls, path, { bend: (x) => x + 0.04 * x * x });
  expect(Math.abs(distortionDb(measured) - expected)).toBeLessThan(1);
});

it.each([-40.3, 0.05, 7.5])('finds a delay of %d samples', (delay) => {
  const pulse = (at) => Float32Array.from({ length: 256 }, (_, n) => Math.exp(-(((n - at) / 3) ** 2)));
  expect(delayBetween(pulse(100), pulse(100 + delay))).toBeCloseTo(delay, 3);
});
