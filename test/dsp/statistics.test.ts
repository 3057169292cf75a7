// Expected values are from SciPy 1.17 and NumPy, by the calls named in each test.
import { describe, expect, it } from 'vitest';
import {
  correlation,
  explainedShare,
  meanWithInterval,
  quantile,
  ranks,
  wilsonInterval,
} from '../../dsp/statistics.js';

const x = Float64Array.of(3.1, -0.4, 2.2, 2.2, 7.9, 0.3, 5.5, 2.2, -1.8, 4);
const y = Float64Array.of(9, 1, 4, 6, 8, 1, 30, 2, 0, 5);
const close = (values: number[], digits = 12) => values.map((value) => expect.closeTo(value, digits));

describe('statistics', () => {
  it('interpolates quantiles as numpy.quantile', () => {
    const found = [0, 0.05, 0.25, 0.5, 0.95, 1].map((share) => quantile(x.toSorted(), share));
    expect(found).toEqual(close([-1.8, -1.17, 0.775, 2.2, 6.82, 7.9]));
    expect(quantile([4], 0.95)).toBe(4);
  });

  it.each([
    [0, 10, 0, 0.27753279986288926],
    [1, 1, 0.20654931437723745, 1],
    [57, 60, 0.8629948352365148, 0.9828504978356044],
    [942, 1000, 0.9257504237337675, 0.9548667217650018],
    [100000, 100000, 0.9999615868874169, 1],
  ])("bounds %d of %d as binomtest().proportion_ci(method='wilson')", (successes, trials, low, high) => {
    expect(wilsonInterval(successes, trials)).toEqual(close([low, high]));
  });

  it.each([
    [x.slice(0, 2), 1.35, -20.885858288305712, 23.585858288305715],
    [x, 2.52, 0.48579081812829816, 4.554209181871703],
    [Float64Array.from({ length: 100000 }, (_, i) => i % 7), 2.99995, 2.987553964814119, 3.0123460351858813],
  ])('bounds mean %# as ttest_1samp().confidence_interval()', (values, mean, low, high) => {
    expect(meanWithInterval(values)).toEqual({
      mean: expect.closeTo(mean, 12),
      interval: close([low, high], 5),
    });
  });

  it('gives one sample no interval', () => {
    expect(meanWithInterval(Float64Array.of(3))).toEqual({ mean: 3 });
  });

  it('ranks ties as rankdata, and correlates as spearmanr and pearsonr', () => {
    expect([...ranks(x)]).toEqual([7, 2, 5, 5, 10, 3, 9, 5, 1, 8]);
    expect(correlation(ranks(x), ranks(y))).toBeCloseTo(0.8861916018666091, 12);
    expect(correlation(x, y)).toBeCloseTo(0.6062080234344948, 12);
    expect(correlation(x, new Float64Array(10))).toBeUndefined();
  });

  it('explains ranks as (H − k + 1) / (n − k), with H from kruskal', () => {
    const groups = Float64Array.of(1, 1, 2, 2, 3, 1, 3, 2, 1, 3);
    expect(explainedShare(groups, ranks(y))).toBeCloseTo(0.20165505226480734, 12);
    expect(explainedShare(Float64Array.from(y.keys()), y)).toBeUndefined();
  });
});
