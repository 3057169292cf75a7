import { describe, expect, it } from 'vitest';
import { meanWithInterval, oneWayAnova } from '../../../dsp/statistics.js';
import { analyze } from '../../../sim/listening/analysis.js';
import { summaryCsv } from '../../../sim/listening/tables.js';
import { trialsFor } from '../../../sim/listening/trials.js';

const pairs = ['a', 'b', 'c', 'anchor'].map((name) => ({ name, anchor: name === 'anchor' }));
const design = { name: 'Test', sets: [{ name: 'Set', pairs }] };

/** The real sound is always A. */
const rated = (listener, scores, choices = ['A', 'B', 'both', 'A']) =>
  scores.map((similarity, pair) => ({
    listener,
    trial: pair + 1,
    set: 0,
    pair,
    realIs: 'A',
    choice: choices[pair],
    similarity,
    position: 5,
    at: '',
  }));

// A row for each listener: three pairs, then the anchor.
const TABLE = [
  [8, 6, 9, 8],
  [9, 7, 10, 10],
  [7, 8, 9.5, 9],
  [10, 6.5, 8, 10],
  [8.5, 9, 10, 8],
].flatMap((scores, k) => rated(`P${k}`, scores));

describe('against scipy.stats.f_oneway, scipy.stats.t.interval and numpy.percentile', () => {
  it('analyzes a table, without anchors and the listeners who do not count', () => {
    const { sets, listeners } = analyze(design, [
      ...TABLE,
      ...rated('careless', [0, 0, 0, 7]),
      ...rated('gone', [0, 0]),
    ]);
    expect(listeners.slice(4).map(({ status }) => status)).toEqual([
      'included',
      'screened out',
      'incomplete',
    ]);
    expect(sets[0].similarity).toEqual({
      mean: expect.closeTo(8.366666666666665, 10),
      interval99: [expect.closeTo(7.192848187094363, 6), expect.closeTo(9.540485146238968, 6)],
      anova: {
        f: expect.closeTo(4.470588235294121, 10),
        degreesOfFreedom: [2, 12],
        p: expect.closeTo(0.035406338469954196, 8),
      },
    });
    expect(sets[0].pairs[1].similarity).toEqual({ min: 6, q1: 6.5, median: 7, q3: 8, max: 9, mean: 7.3 });
  });

  it('takes groups of unequal size', () => {
    const groups = [
      [1, 2, 3, 4],
      [2, 4],
      [7, 9, 8, 12, 6],
    ].map((group) => Float64Array.from(group));
    expect(oneWayAnova(groups)).toEqual({
      f: expect.closeTo(12.763378465506115, 10),
      degreesOfFreedom: [2, 8],
      p: expect.closeTo(0.003241856333434271, 8),
    });
    expect(meanWithInterval(groups[2], 0.99).interval).toEqual([
      expect.closeTo(3.659794207056536, 6),
      expect.closeTo(13.140205792943465, 6),
    ]);
  });
});

it('counts "both" and the virtual sound as source confusion', () => {
  const [set] = analyze(design, TABLE).sets;
  expect(set.pairs.map(({ confusionPercent }) => confusionPercent)).toEqual([0, 100, 100]);
  expect(set.confusionPercent.mean).toBeCloseTo(200 / 3);
});

it('leaves out what has no meaning: with nobody, one listener, or ratings that do not vary', () => {
  expect(analyze(design, [])).toMatchObject({ included: 0, sets: [] });
  expect(analyze(design, rated('P1', [7, 8, 9, 10])).sets[0].similarity).toEqual({ mean: 8 });
  expect(summaryCsv(analyze(design, TABLE))).toContain('Set,position,5,5,5,5,,,,\n');
});

it('gives each listener every pair, in any order and with the real sound on either side', () => {
  const orders = Array.from({ length: 400 }, (_, k) => trialsFor(design, 'secret', `p${k}`));
  expect(new Set(orders.map((trials) => trials.map(({ pair }) => pair).join())).size).toBe(24);
  expect(orders.flat().filter(({ realIs }) => realIs === 'A').length / 1600).toBeCloseTo(0.5, 1);
});
