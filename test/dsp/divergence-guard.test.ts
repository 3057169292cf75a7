import { expect, it } from 'vitest';
import { DivergenceGuard } from '../../dsp/divergence-guard.js';

const unit = [Float32Array.of(1), Float32Array.of(1)];
const device = {
  sampleRate: 48000,
  latencySamples: 64,
  calibration: {
    driverToInner: unit,
    driverToOuter: unit,
    noisePower: { inner: [1e-9, 1e-9], outer: [1e-9, 1e-9] },
  },
  targets: [{ toInner: unit }],
};

function guarded(rightAt, frames = 48000) {
  const program = new Float32Array(frames).fill(0.1);
  const drive = [program.slice(), Float32Array.from(program, (_, n) => rightAt(n))];
  const guard = new DivergenceGuard(device, frames);
  guard.process(drive, [program, program], [program], frames);
  return { drive, trip: guard.trip };
}

it('lets a drive through that is 12 dB too loud', () => {
  const { drive, trip } = guarded(() => 0.4);
  expect(trip).toBeUndefined();
  expect(drive[1].at(-1)).toBeCloseTo(0.4);
});

it('mutes both ears once one has grown by 15 dB', () => {
  const { drive, trip } = guarded((n) => 0.1 * 10 ** ((30 * n) / 48000 / 20));
  expect(trip).toMatchObject({ ear: 1, reason: 'too-loud' });
  // 30 dB a second, and 10 ms of smoothing.
  expect(trip.sample / 48000).toBeCloseTo(0.51, 2);
  expect(drive[0][trip.sample - 1]).toBeCloseTo(0.1);
  for (const ear of drive) expect(ear.subarray(trip.sample).every((value) => value === 0)).toBe(true);
});

it.each([NaN, Infinity])('never lets %d through', (bad) => {
  const { drive, trip } = guarded((n) => (n === 700 ? bad : 0.1));
  expect(trip).toEqual({ sample: 700, ear: 1, reason: 'not-finite' });
  expect(drive[1].every(Number.isFinite)).toBe(true);
});
