import { describe, expect, it } from 'vitest';
import { LearningCurve } from '../../dsp/metrics/learning-curve.js';
import { MeanSpectra, Periodograms } from '../../dsp/metrics/periodograms.js';
import {
  HIGH_BAND,
  LOW_BAND,
  spectralDistortionDb,
  WHOLE_BAND,
} from '../../dsp/metrics/spectral-distortion.js';
import { noise } from '../support/signals.js';

function curveOf(desiredAt, errorAt, seconds = 4, rate = 8000) {
  const curve = new LearningCurve(seconds * rate, rate);
  const sampled = (at) => Float32Array.from({ length: seconds * rate }, (_, n) => at(n / rate));
  curve.add(sampled(desiredAt), sampled(errorAt), seconds * rate);
  return curve;
}

describe('the learning curve', () => {
  it('scores the last quarter alone', () => {
    expect(
      curveOf(
        () => 1,
        (t) => (t < 3 ? 1 : 0.1),
      ).attenuationDb(),
    ).toBeCloseTo(20, 5);
  });

  it('converges when a decaying error is down to its floor', () => {
    // The power e^(−5t) + 0.001 is twice its final value at t = ln(1000)/5.
    const curve = curveOf(
      () => 1,
      (t) => Math.sqrt(Math.exp(-5 * t) + 1e-3),
    );
    expect(curve.convergenceS()).toBeCloseTo(Math.log(1000) / 5, 1);
  });

  it('has not converged if it ends far from its mean', () => {
    expect(
      curveOf(
        () => 1,
        (t) => Math.exp(-3 * t),
      ).convergenceS(),
    ).toBeUndefined();
  });

  it('has a gap in a pause, which does not delay convergence', () => {
    const curve = curveOf(
      (t) => (t > 1 && t < 2 ? 0 : 1),
      (t) => (t > 1 && t < 2 ? 1e-4 : 0.1),
    );
    expect(curve.levelsDb()[150]).toBeNull();
    expect(curve.convergenceS()).toBeLessThan(0.02);
  });

  it('has no value in silence, and a finite one without error', () => {
    expect(
      curveOf(
        () => 0,
        () => 0,
      ).attenuationDb(),
    ).toBeUndefined();
    expect(
      curveOf(
        () => 1,
        () => 0,
      ).attenuationDb(),
    ).toBe(200);
  });
});

it("gives densities that add up to the signal's power", () => {
  const mean = new MeanSpectra(1, 1025);
  new Periodograms(1, 48000, (powers) => mean.add(powers)).add([noise(480000)], 480000);
  expect((mean.powers[0].reduce((a, b) => a + b) * 48000) / 2048).toBeCloseTo(1, 1.7);
});

describe('spectral distortion', () => {
  const spectrum = (at) => new Float64Array(2401).map((_, bin) => at(10 * bin));

  it('is the RMS over linear frequency of the level difference', () => {
    const [flat, stepped] = [spectrum(() => 1), spectrum((hz) => (hz < 1500 ? 10 : 1))];
    expect(spectralDistortionDb(flat, stepped, 48000, LOW_BAND)).toBeCloseTo(10, 6);
    expect(spectralDistortionDb(flat, stepped, 48000, HIGH_BAND)).toBe(0);
    expect(spectralDistortionDb(flat, stepped, 48000, WHOLE_BAND)).toBeCloseTo(
      10 * Math.sqrt(1400 / 15900),
      6,
    );
  });

  it('leaves out frequencies that the program does not hold', () => {
    const lowPassed = spectrum((hz) => (hz < 1500 ? 1 : 1e-12));
    expect(
      spectralDistortionDb(
        lowPassed,
        spectrum(() => 1),
        48000,
        WHOLE_BAND,
      ),
    ).toBe(0);
    expect(
      spectralDistortionDb(
        lowPassed,
        spectrum(() => 1),
        48000,
        HIGH_BAND,
      ),
    ).toBeUndefined();
  });
});
