import { describe, expect, it } from 'vitest';
import { kiloLabel, linearTicks, logTicks } from '../../notebooks/browser/ticks.js';
import { axisRange } from '../../notebooks/page/axis-range.js';

describe('ticks', () => {
  it.each([
    [20, 20000, 12, '20 50 100 200 500 1k 2k 5k 10k 20k'],
    [20, 20000, 8, '30 100 300 1k 3k 10k'],
    [20, 20000, 5, '100 1k 10k'],
    [7000, 9100, 12, '7k 7.5k 8k 8.5k 9k'],
  ])('from %d to %d Hz with room for %d', (min, max, count, labels) => {
    expect(logTicks(min, max, count).map(kiloLabel).join(' ')).toBe(labels);
  });

  it('fall on round values, without the residue of floating point', () => {
    expect(linearTicks(0, 0.7, 8)).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
    expect(linearTicks(-15, 25, 5)).toEqual([-10, 0, 10, 20]);
  });
});

describe('an axis range', () => {
  it('has round ends around the values, and skips gaps', () => {
    expect(axisRange([[-72, null], [-41]], { minSpan: 10 })).toEqual([-75, -40]);
  });

  it('lets a flat curve look flat', () => {
    expect(axisRange([[0, 0]], { minSpan: 20 })).toEqual([-10, 10]);
  });

  it('is not stretched by a notch or a runaway', () => {
    expect(axisRange([[0, -300]], { minSpan: 10, maxSpan: 60 })).toEqual([-60, 0]);
    expect(axisRange([[22, -900]], { minSpan: 10, limits: [-15, Infinity] })).toEqual([-15, 25]);
  });

  it('exists without any value', () => {
    expect(axisRange([[null]], { minSpan: 10 })).toEqual([-5, 5]);
  });
});
