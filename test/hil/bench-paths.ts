import { expect } from 'vitest';
import { rigSchema } from '../../hil/rig.js';
import { gainDb } from '../support/signals.js';

/** An impulse after `delay` samples, and a resonance that rings after it. */
export function ringing(gain, delay = 0, hz = 3000) {
  const ring = (n) => (n === 0 ? 1 : 0) + 0.05 * 0.95 ** n * Math.cos((2 * Math.PI * hz * n) / 48000);
  return Array.from({ length: 300 + delay }, (_, n) => (n < delay ? 0 : gain * ring(n - delay)));
}

export const CLOSED = [
  { from: 1, to: 1, taps: ringing(0.6) },
  { from: 2, to: 2, taps: ringing(0.5, 1, 4000) },
];
export const OPEN = [
  ...CLOSED,
  { from: 1, to: 3, taps: ringing(0.03, 4) },
  { from: 2, to: 4, taps: ringing(0.03, 5) },
];
/** From the left. */
export const LOUDSPEAKER = [
  { from: 3, to: 1, taps: ringing(0.2, 145, 1000) },
  { from: 3, to: 2, taps: ringing(0.1, 165, 1500) },
  { from: 3, to: 3, taps: ringing(0.5, 140) },
  { from: 3, to: 4, taps: ringing(0.3, 160) },
];
export const WITH_LOUDSPEAKER = { outputs: { loudspeakers: [{ channel: 3, azimuthDeg: 60 }] } };

export const rigWith = ({ outputs = {}, inputs = {}, ...rest } = {}) =>
  rigSchema.parse({
    device: 'rig',
    outputs: { drivers: [1, 2], ...outputs },
    inputs: { inner: [1, 2], outer: [3, 4], ...inputs },
    ...rest,
  });

export const exchanged = (paths, end, a, b) =>
  paths.map((path) => ({ ...path, [end]: { [a]: b, [b]: a }[path[end]] ?? path[end] }));
export const without = (paths, end, channel) => paths.filter((path) => path[end] !== channel);
export const inverted = (paths, end, channel) =>
  paths.map((path) => (path[end] === channel ? { ...path, taps: path.taps.map((tap) => -tap) } : path));

/** Within 0.2 dB from 100 Hz to 16 kHz. */
export function expectSameGain(measured, taps, sampleRate = 48000) {
  for (let step = 0; step <= 44; step++) {
    const hz = 100 * 160 ** (step / 44);
    expect(
      Math.abs(gainDb(measured, hz, sampleRate) - gainDb(taps, hz, sampleRate)),
      `${hz} Hz`,
    ).toBeLessThan(0.2);
  }
}
