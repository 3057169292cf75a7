import { expect, it } from 'vitest';
import { Safety } from '../../hil/safety.js';
import { noise } from '../support/signals.js';

const FADE = 2400;

function through(signal, maxLevelDb = -12) {
  const safety = new Safety({ sampleRate: 48000, maxLevelDb, usedOutputs: [1] });
  const played = new Float32Array(signal.length);
  for (let at = 0; at < signal.length; at += 200)
    safety.process([signal.subarray(at, at + 200)], played.subarray(at, at + 200));
  return { safety, played };
}

const steady = (value, length = 48000) => new Float32Array(length).fill(value);

it('fades in, however loud the start', () => {
  const { played } = through(steady(1e30), -20);
  expect([played[0], played[FADE / 2], played[FADE]]).toEqual([
    0,
    expect.closeTo(0.05, 6),
    expect.closeTo(0.1, 6),
  ]);
});

it('changes only the samples that exceed the ceiling', () => {
  const signal = noise(48000).map((x) => x / 8);
  signal[9000] = -3;
  const { played, safety } = through(signal);
  const changed = [...played.keys()].filter((n) => n >= FADE && played[n] !== signal[n]);
  expect([changed, safety.limitedSamples, safety.muted]).toEqual([[9000], 1, undefined]);
  expect(played[9000]).toBeCloseTo(-0.251189, 6);
});

it('never rounds above the ceiling, nor mutes a signal that was scaled to it', () => {
  for (let db = -40; db <= 0; db++) {
    const { played, safety } = through(steady(10 ** (db / 20), 20000), db);
    expect(played.at(-1)).toBeLessThanOrEqual(10 ** (db / 20));
    expect([safety.limitedSamples, safety.muted]).toEqual([0, undefined]);
  }
});

it('mutes a howl after a quarter of a second, but not a short burst', () => {
  const howl = steady(0).map((_, n) => 0.3 * Math.sin(n / 3));
  const { played, safety } = through(howl);
  expect(safety.muted.atS).toBeCloseTo(0.25, 1);
  expect(played.subarray(12000).some(Boolean)).toBe(false);
  expect(through(howl.fill(0, 7200)).safety.muted).toBeUndefined();
});

it.each([NaN, Infinity, -Infinity])('stays mute from the block that holds %d', (value) => {
  const { played } = through(steady(0.1).fill(value, 5100, 5101));
  expect(played.findLastIndex((sample) => sample !== 0)).toBe(4999);
});
