import { describe, expect, it } from 'vitest';
import { bankResponse, CENTERS_HZ } from '../../dsp/descriptor/bands.js';
import { Excerpt } from '../../dsp/descriptor/excerpt.js';
import { findingsOf } from '../../dsp/descriptor/findings.js';
import { METHODS } from '../../dsp/descriptor/index.js';
import { probeLibrary, spreadProbes } from '../../dsp/descriptor/probes.js';
import { Random } from '../../dsp/random.js';
import { energy, mean, peak } from '../../dsp/samples.js';
import { spectrumOf } from '../../dsp/spectrum.js';
import { correlation, quantile } from '../../dsp/statistics.js';

const TILT = Float64Array.from(CENTERS_HZ, (_, k) => 1 - k / 19.5);
const library = probeLibrary(new Random(1, 'test'));
const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));

describe('the bands', () => {
  it("lie where SocialEQ's do", () => {
    expect([0, 1, 14, 30, 39].map((k) => Math.round(CENTERS_HZ[k]))).toEqual([20, 50, 971, 7014, 19682]);
  });

  it('sum flat', () => {
    const response = bankResponse(new Float64Array(40));
    for (let hz = 1; hz < 24000; hz *= 1.07) expect(response(hz)).toBeCloseTo(1, 12);
  });

  it('give a smooth curve its gain at each center', () => {
    const response = bankResponse(TILT.map((weight) => 20 * weight));
    CENTERS_HZ.forEach((hz, k) =>
      expect(Math.abs(20 * Math.log10(response(hz)) - 20 * TILT[k])).toBeLessThan(0.4),
    );
  });
});

describe('the probes', () => {
  it("follow the paper's rule, computed the slow way", () => {
    const few = library.slice(0, 60);
    const chosen = spreadProbes(few, 10, new Random(1, 'first'));
    const score = (set) => {
      const bands = CENTERS_HZ.map((_, k) => set.map((probe) => probe[k]).sort((a, b) => a - b));
      return (
        mean(bands.map(deviation)) -
        deviation(bands.map((band) => quantile(band, 0.75) - quantile(band, 0.25)))
      );
    };
    for (let n = 1; n < 10; n++) {
      const before = chosen.slice(0, n);
      const scores = few.map((probe) => (before.includes(probe) ? -Infinity : score([...before, probe])));
      expect(few.indexOf(chosen[n])).toBe(scores.indexOf(Math.max(...scores)));
    }
  });

  it('stay within 20 dB, and repeat', () => {
    expect(Math.max(...library.map(peak))).toBe(20);
    const paper = METHODS.slopes.probes(1);
    expect([paper.length, new Set(paper).size]).toEqual([75, 50]);
    const short = METHODS.bayesian.probes(1);
    expect([new Set(short.slice(0, 10)).size, new Set(short.slice(0, 15)).size]).toEqual([10, 10]);
  });
});

describe('an excerpt', () => {
  const tones = Float32Array.from({ length: 12000 }, (_, n) =>
    [375, 6000].reduce((sum, hz) => sum + Math.sin((2 * Math.PI * hz * n) / 48000), 0),
  );

  it('has one RMS through every probe', () => {
    const excerpt = new Excerpt([tones]);
    for (const probe of library.slice(0, 8)) {
      const [heard] = excerpt.through(probe);
      expect(10 * Math.log10(energy(heard) / heard.length)).toBeCloseTo(-22, 2);
    }
  });

  it('takes on the curve', () => {
    const [heard] = new Excerpt([tones]).through(Float64Array.from(CENTERS_HZ, (hz) => (hz < 1500 ? 6 : -6)));
    const { re, im } = spectrumOf(heard, 32768);
    const [low, high] = [256, 4096].map((bin) => 20 * Math.log10(Math.hypot(re[bin], im[bin])));
    expect(low - high).toBeCloseTo(12, 1);
  });

  it('stays below full scale when a probe uncovers a click', () => {
    const hum = Float32Array.from(
      { length: 48000 },
      (_, n) => Math.sin(n / 100) * Math.sin((Math.PI * n) / 48000),
    );
    hum[24000] += 1;
    const [heard] = new Excerpt([hum]).through(TILT.map((weight) => -20 * Math.sign(weight)));
    expect(peak(heard)).toBeCloseTo(0.7, 5);
  });
});

describe('learning', () => {
  const rated = (method, count, rate) =>
    method
      .probes(1)
      .slice(0, count)
      .map((gainsDb) => ({ gainsDb, rating: rate(gainsDb) }));

  it('gives the slopes of lines, over the steepest', () => {
    const gains = Float64Array.from(CENTERS_HZ, (_, k) => [10, -5, 20][k] ?? 0);
    const ratings = [-1, 0, 1].map((rating) => ({ gainsDb: gains.map((db) => db * rating), rating }));
    const { weights } = findingsOf(METHODS.slopes, ratings);
    [0.5, -1, 0.25, 0].forEach((weight, k) => expect(weights[k]).toBeCloseTo(weight, 12));
  });

  it('is soon sure of an exact listener, who uses a small part of the slider', () => {
    const found = findingsOf(
      METHODS.bayesian,
      rated(METHODS.bayesian, 15, (gains) => 0.5 + 0.2 * correlation(gains, TILT)),
    );
    expect(found).toMatchObject({ sure: true, repeats: 5, consistency: expect.closeTo(1, 9) });
    expect(correlation(Float64Array.from(found.weights), TILT)).toBeGreaterThan(0.95);
  });

  it('is hardly ever sure of a listener who guesses', () => {
    const random = new Random(1, 'guesses');
    const probes = METHODS.bayesian.probes(1);
    const fooled = Array.from({ length: 50 }).filter(() => {
      const learner = METHODS.bayesian.learner();
      return probes.some(
        (gainsDb) => (learner.add({ gainsDb, rating: random.between(-1, 1) }), learner.isSure()),
      );
    });
    expect(fooled.length).toBeLessThanOrEqual(1);
  });

  it('learns nothing from ratings that are all alike', () => {
    expect(
      findingsOf(
        METHODS.bayesian,
        rated(METHODS.bayesian, 15, () => 0.3),
      ),
    ).toEqual({ repeats: 5, sure: false });
  });
});
