import { describe, expect, it } from 'vitest';
import { delayed, directConvolution, matchDb, noise, powerDb } from '../support/signals.js';
import { simulated, wav } from '../support/simulate.js';

const decaying = (taps, seed) =>
  noise(taps, seed).map((value, n) => (n === 0 ? 1 : 0.2 * value * Math.exp((-5 * n) / taps)));
const paths = {
  driver: [decaying(200, 1), decaying(200, 2)],
  other: [decaying(200, 3), decaying(200, 4)],
  leak: [
    [0, 0.01],
    [0, 0, 0.02],
  ],
};
const files = Object.fromEntries(
  Object.entries(paths).map(([name, [left, right]]) => [
    name,
    wav([[...left, 0].slice(0, right.length), right]),
  ]),
);
const headset = {
  type: 'measured',
  driverToInner: { file: 'driver' },
  driverToOuter: { file: 'leak' },
  micNoiseDb: -200,
};
const base = { durationS: 0.25, headset, sources: [{ role: 'virtual' }], controllers: [{ type: 'fixed' }] };

describe('the simulated plant', () => {
  it.each([1, 2, 100, 512, 513, 3000])(
    'delays the drive by exactly %i samples, on each ear',
    async (latencySamples) => {
      const { signals, calibration } = await simulated({ ...base, latencySamples }, files);
      const { drive, inner, outer } = signals.fixed;
      for (const ear of [0, 1]) {
        const late = delayed(drive[ear], latencySamples);
        expect(matchDb(inner[ear], directConvolution(late, paths.driver[ear]))).toBeGreaterThan(110);
        expect(matchDb(outer[ear], directConvolution(late, paths.leak[ear]))).toBeGreaterThan(100);
        expect(matchDb(calibration.driverToInner[ear], paths.driver[ear])).toBeGreaterThan(60);
      }
    },
  );

  it('changes to another seating at the time of the event', async () => {
    const events = [{ atS: 0.1, reseat: { driverToInner: { file: 'other' } } }];
    const { drive, inner } = (await simulated({ ...base, events }, files)).signals.fixed;
    const through = (path) => directConvolution(delayed(drive[0], 512), path[0]);
    expect(matchDb(inner[0], through(paths.driver), 0, 4801)).toBeGreaterThan(110);
    expect(matchDb(inner[0], through(paths.other), 4800 + 240)).toBeGreaterThan(110);
  });

  it('adds its own noise at each microphone, so the calibration is never exact', async () => {
    const noisy = {
      ...base,
      durationS: 1,
      headset: { ...headset, micNoiseDb: -50 },
      controllers: [{ type: 'passive' }],
    };
    const { signals, calibration } = await simulated(noisy, files);
    const { inner, outer } = signals.passive;
    for (const signal of [...inner, ...outer]) expect(powerDb(signal)).toBeCloseTo(-50, 0.6);
    expect(matchDb(inner[0], outer[0])).toBeCloseTo(-3, 0.6);
    expect(10 * Math.log10(calibration.noisePower.inner[0])).toBeCloseTo(-50, 0);
    expect(matchDb(calibration.driverToInner[0], paths.driver[0])).toBeLessThan(50);
  });

  it('saturates softly above a linear range, and warns', async () => {
    const wire = { type: 'measured', driverToInner: { file: 'wire' }, saturationDb: -20 };
    const { signals, result } = await simulated(
      { ...base, sources: [{ levelDb: -16 }], headset: wire, calibration: { levelDb: -40 } },
      { wire: wav([[1]]) },
    );
    const [asked, played] = [delayed(signals.fixed.drive[0], 512), signals.fixed.reproduced[0]];
    expect(Math.max(...asked)).toBeGreaterThan(0.12);
    expect(Math.max(...played)).toBeLessThanOrEqual(0.1);
    expect(Math.max(...asked.map((x, n) => (Math.abs(x) < 0.07 ? Math.abs(x - played[n]) : 0)))).toBeLessThan(
      1e-7,
    );
    expect(result.warnings.join()).toMatch(/fixed: the drive peaks at .* where the driver saturates/);
  });

  it('sums real sources through their own paths, with the eardrum where it is given', async () => {
    const real = (signal, file) => ({
      role: 'real',
      signal: { file: signal },
      toInner: { file },
      toOuter: { file: 'leak' },
      toDrum: { file: 'leak' },
    });
    const [a, b] = [noise(5000, 8), noise(12000, 9)];
    const scenario = {
      durationS: 0.25,
      headset: { ...headset, driverToDrum: { file: 'other' } },
      sources: [real('a', 'driver'), real('b', 'other')],
    };
    const { inner, drum } = (await simulated(scenario, { ...files, a: wav([a]), b: wav([b]) })).signals
      .passive;
    const looped = b.map((_, n) => a[n % a.length]);
    const sum = (one, two) =>
      directConvolution(looped, one).map(
        (
          (second) => (value, n) =>
            value + second[n]
        )(directConvolution(b, two)),
      );
    expect(matchDb(inner[1], sum(paths.driver[1], paths.other[1]))).toBeGreaterThan(110);
    expect(matchDb(drum[1], sum(paths.leak[1], paths.leak[1]))).toBeGreaterThan(100);
  });
});

describe('reproducibility', () => {
  const scenario = {
    durationS: 0.5,
    room: { rt60S: 0.08 },
    controllers: [{ type: 'hybrid' }],
    sources: [{ azimuthDeg: 30 }, { role: 'real' }],
    events: [{ atS: 0.2, reseat: true }],
  };

  it('does not depend on the block size', async () => {
    const usual = await simulated(scenario);
    for (const maxBlockSamples of [1, 37]) {
      const { signals } = await simulated(scenario, {}, { maxBlockSamples });
      expect(matchDb(signals.hybrid.drive[0], usual.signals.hybrid.drive[0])).toBeGreaterThan(90);
    }
  });

  it("keeps a source's noise when another is added, and changes it with the seed", async () => {
    const desired = async (changes) =>
      (await simulated({ ...scenario, ...changes })).signals.hybrid.desired[0];
    const alone = await desired({ sources: [{ azimuthDeg: 30 }] });
    expect(await desired({ sources: [{ role: 'real', signal: 'pink' }, { azimuthDeg: 30 }] })).toEqual(alone);
    expect(matchDb(await desired({ seed: 2 }), alone)).toBeLessThan(0);
  });
});
