import { describe, expect, it } from 'vitest';
import { bandCentersHz, bandPowers, levelAt } from '../../dsp/bands.js';
import { leastSquaresFilter, weightedInverse } from '../../dsp/least-squares-filter.js';
import { deconvolver } from '../../dsp/measure/deconvolve.js';
import { sweep } from '../../dsp/signals/sweep.js';
import { convolve, minimumPhase, powerOf, spectrumOf } from '../../dsp/spectrum.js';
import { directConvolution, matchDb, noise } from '../support/signals.js';

it('convolves as the sum does', () => {
  const [a, b] = [noise(300, 1), noise(77, 2)];
  expect(matchDb(convolve(a, b), directConvolution(a, b, 376))).toBeGreaterThan(130);
});

it('reflects a zero into the unit circle to reach minimum phase', () => {
  const response = minimumPhase(powerOf(spectrumOf([1, -2], 256)));
  expect(matchDb(response, [2, -1, 0, 0, 0, 0])).toBeGreaterThan(150);
});

describe('least-squares filters', () => {
  const geometric = Array.from({ length: 64 }, (_, n) => 0.5 ** n);

  it('invert 1 − z⁻¹/2 to its geometric series', () => {
    expect(matchDb(leastSquaresFilter([1, -0.5], [1], 64, 1e-12), geometric)).toBeGreaterThan(120);
  });

  it('need a modeling delay to invert a zero outside the unit circle', () => {
    const errorDb = (delaySamples) => {
      const inverse = weightedInverse([0.5, -1], [[1]], { taps: 64, delaySamples, regularization: 1e-12 });
      return matchDb(
        directConvolution(inverse, [0.5, -1], 65),
        Array.from({ length: 65 }, (_, n) => Number(n === delaySamples)),
      );
    };
    // Without delay, only the all-pass's first sample, 1/2, can be matched.
    expect(errorDb(0)).toBeCloseTo(-10 * Math.log10(0.75), 2);
    expect(errorDb(30)).toBeGreaterThan(100);
  });

  it('are silent for a silent path', () => {
    expect([...leastSquaresFilter([0, 0], [1], 2, 1e-4)]).toEqual([0, 0]);
    expect([...weightedInverse([0, 0], [[1]], { taps: 2, delaySamples: 0, regularization: 1e-4 })]).toEqual([
      0, 0,
    ]);
  });
});

it('recovers a known response from a sweep', () => {
  const stimulus = sweep({ startHz: 10, endHz: 24000, durationS: 0.5, sampleRate: 48000 });
  const response = noise(200, 4);
  const recording = Float32Array.from(directConvolution(stimulus, response, stimulus.length + 256));
  expect(matchDb(deconvolver(stimulus, recording.length)(recording), response)).toBeGreaterThan(60);
});

describe('bands', () => {
  it('lie on the usual third octaves', () => {
    expect(bandCentersHz(3, 100, 200).map(Math.round)).toEqual([99, 125, 157, 198]);
  });

  it('average a rising line to its value at the middle of the band', () => {
    const power = new Float64Array(1025).map((_, bin) => bin);
    expect(bandPowers(power, 2048, [300], 1)[0]).toBeCloseTo((300 * (Math.SQRT2 + Math.SQRT1_2)) / 2, 1);
    expect(bandPowers(power, 2048, [2.3], 1 / 12)[0]).toBeCloseTo(2.3, 2);
  });

  it('interpolate a table on a log axis, and hold its ends', () => {
    expect(
      [10, 200, 9000].map((hz) =>
        levelAt(
          [
            [100, 0],
            [400, 12],
          ],
          hz,
        ),
      ),
    ).toEqual([0, 6, 12]);
  });
});
