import { describe, expect, it } from 'vitest';
import { percent } from '../../../sim/study/summary/wording.js';
import { ok, population, sampleStudy, unfinished } from './sample-study.js';

const close = (values: number[], digits = 7) => values.map((value) => expect.closeTo(value, digits));
const error = (targetRmsDb: number) => ({ targetRmsDb });

describe('pass rates', () => {
  // Trial n has n dB on the left and 11 − n on the right. Trial 3 diverges, and trial 4 fails.
  const { result } = sampleStudy(
    10,
    (n) => {
      const run = ok('a', error(n), error(11 - n));
      if (n === 3) return { runs: [{ ...run, status: 'diverged', reason: 'Too fast.' }] };
      return { runs: [n === 4 ? unfinished('a', 'failed', 'No such file.') : run] };
    },
    { expect: { 'a.left.targetRmsDb': { max: 8 }, 'a.right.targetRmsDb': { max: 9 } } },
  );

  it('count a trial that failed or diverged as a miss', () => {
    expect(result.expectations[0]).toEqual({
      key: 'a.left.targetRmsDb',
      max: 8,
      met: 6,
      share: 0.6,
      // scipy.stats.binomtest(6, 10).proportion_ci(method='wilson')
      interval: close([0.3126737697336583, 0.8318196702937639]),
      passed: false,
    });
    expect([result.expectations[1].met, result.allExpectations!.met]).toEqual([7, 5]);
  });

  it('leave such a trial out of the percentiles', () => {
    const [{ counts, left, worseEar }] = result.controllers;
    expect(counts).toEqual({ ok: 8, diverged: 1, invalid: 0, failed: 1 });
    expect(left.targetRmsDb).toMatchObject({ count: 8, min: 1, median: 6.5, max: 10 });
    expect(worseEar).toMatchObject({ metric: 'targetRmsDb', min: 6, median: 8.5 });
  });

  it('list an example of each problem, then the misses, then the worst of the rest', () => {
    expect(result.worstTrials.map(({ trial }) => trial)).toEqual([3, 4, 1, 10, 9, 2, 8]);
    expect(result.worstTrials[2]).toMatchObject({
      figure: { metric: 'targetRmsDb', ear: 'right', value: 10 },
      missed: [{ key: 'a.right.targetRmsDb', value: 10 }],
      command: 'earbench montecarlo study.yaml --trial 1',
    });
  });

  it('pass only if every trial does', () => {
    const passed = (max: number) =>
      sampleStudy(50, (n) => ({ runs: [ok('a', error(n))] }), { expect: { 'a.left.targetRmsDb': { max } } })
        .result.expectations[0].passed;
    expect([passed(50), passed(49)]).toEqual([true, false]);
  });

  it('never round to all or none', () => {
    expect([1, 0.99999, 0.9996, 0.999, 0.942, 0.0004, 0].map(percent)).toEqual([
      '100',
      '99.999',
      '99.96',
      '99.9',
      '94.2',
      '0.04',
      '0',
    ]);
  });
});

describe('two controllers on the same trials', () => {
  const base = (n: number) => 1 + ((n * 7) % 11) / 10;
  const gap = (n: number) => ((n * 3) % 5) / 10 - 0.1;
  const { result } = sampleStudy(41, (n) => ({
    runs: [
      ok('a', error(base(n))),
      n === 41
        ? unfinished('b', 'diverged', '')
        : ok('b', error(base(n) + gap(n) + 0.5), error(base(n) + gap(n) - 0.5)),
    ],
  }));

  it('differ by the mean of their ears, with one sample a trial', () => {
    // scipy.stats.ttest_rel(base + gap, base).confidence_interval(), over 40 trials
    const interval = close([0.05419507048139145, 0.14580492951860857]);
    expect(result.differences).toMatchObject([
      { id: 'b', baseline: 'a', count: 40, mean: expect.closeTo(0.1), interval },
    ]);
  });

  it('have the percentiles of numpy.quantile', () => {
    const { p5, p25, median, p75, p95, mean } = sampleStudy(40, (n) => ({ runs: [ok('a', error(base(n)))] }))
      .result.controllers[0].left.targetRmsDb!;
    expect([p5, p25, median, p75, p95, mean]).toEqual(close([1, 1.275, 1.5, 1.8, 2, 1.5175]));
  });

  it.each([
    ['abc', 'b-a c-a c-b'],
    ['abcde', 'b-a c-a d-a e-a'],
  ])('are paired, among %s, as %s', (ids, pairs) => {
    const { differences } = sampleStudy(3, (n) => ({ runs: [...ids].map((id) => ok(id, error(n))) })).result;
    expect(differences.map(({ id, baseline }) => `${id}-${baseline}`).join(' ')).toBe(pairs);
  });
});

it('takes low attenuation for the worse', () => {
  const { result } = sampleStudy(20, (n) => ({
    runs: [ok('a', { attenuationDb: 50 - n }, { attenuationDb: 35 })],
  }));
  expect(result.worstTrials[0]).toMatchObject({ trial: 20, figure: { ear: 'left', value: 30 } });
  expect(result.controllers[0].worseEar).toMatchObject({ min: 30, max: 35 });
});

describe('messages', () => {
  it('are one if they differ only in figures, but not if they name different things', () => {
    const { result } = sampleStudy(4, (n) => ({
      runs: [unfinished('a', 'diverged', `It grew at ${n / 8} s.`)],
      warnings: [`The drive peaks at ${n}.5 dBFS.`, `ear${Math.min(n, 2)}.txt is short.`],
    }));
    expect(result.controllers[0].problems).toEqual([
      { status: 'diverged', reason: 'It grew at 0.125 s.', count: 4, firstTrial: 1 },
    ]);
    expect(result.warnings).toEqual([
      'The drive peaks at 1.5 dBFS. (Trial 1, and likewise all others.)',
      'ear2.txt is short. (Trial 2, and likewise 2 more.)',
      'ear1.txt is short. (Trial 1.)',
    ]);
  });

  it('are capped without losing count', () => {
    const { result } = sampleStudy(500, (n) => ({
      runs: [unfinished('a', 'failed', `No file${n}.`)],
      warnings: [`Odd file${n}.`],
    }));
    const { problems } = result.controllers[0];
    expect([result.warnings.length, problems.length]).toEqual([21, 21]);
    expect(problems[0]).toMatchObject({ reason: 'Other reasons.', count: 480, firstTrial: 21 });
  });
});

describe('the influence of a key', () => {
  it('is found for a slope, a U and a choice, and not for a bystander', () => {
    const { influences } = sampleStudy(1000, (_, random) => {
      const values = { slope: random(), u: random(), idle: random(), kind: random() < 0.5 ? 'x' : 'y' };
      const metrics = {
        targetRmsDb: Math.exp(-20 * values.slope),
        estimateRmsDb: (values.u - 0.5) ** 2,
        canalLengthMm: Number(values.kind === 'x'),
      };
      return { values, runs: [ok('a', metrics, {})] };
    }).result;
    const [strong, weak] = [influences.slice(0, 3), influences.slice(3)];
    expect(strong.toSorted((a, b) => a.key.localeCompare(b.key))).toMatchObject([
      { key: 'kind', metric: 'canalLengthMm', explained: expect.closeTo(1, 6) },
      {
        key: 'slope',
        metric: 'targetRmsDb',
        explained: expect.closeTo(1, 6),
        correlation: expect.closeTo(-1, 6),
      },
      {
        key: 'u',
        metric: 'estimateRmsDb',
        explained: expect.closeTo(1, 1),
        correlation: expect.closeTo(0, 0.7),
      },
    ]);
    expect(weak).toHaveLength(9);
    for (const { explained } of weak) expect(explained).toBeLessThan(0.03);
  });

  it('pairs draws and figures rightly around trials that failed', () => {
    const { influences } = sampleStudy(50, (n, random) => {
      const x = random();
      return { values: { x }, runs: [n % 3 ? ok('a', error(x)) : unfinished('a', 'failed', '')] };
    }).result;
    expect(influences.map(({ correlation }) => correlation)).toEqual(close([1, 1]));
  });
});

describe('chart data', () => {
  it('has exact percentiles in each band, even if trials differ in their bands', () => {
    // In band 0, the levels −50 to 50 dB in a shuffled order.
    const [bands] = sampleStudy(101, (n) => {
      const db = ((n * 37) % 101) - 50;
      const targetError =
        n > 1
          ? { firstBand: 0, db: [[db], [null]] }
          : {
              firstBand: -3,
              db: [
                [0.07, null, null, db],
                [1, null, null, null],
              ],
            };
      return { runs: [ok('a', {}, {}, { targetError })] };
    }).charts.bands;
    expect(bands.frequencyHz).toEqual(close([500, 630, 794, 1000], 0));
    expect([bands.p5, bands.p25, bands.median, bands.p75, bands.p95].map(([left]) => left[3])).toEqual(
      close([-45, -25, 0, 25, 45]),
    );
    expect(bands.median).toEqual([
      [0.07, null, null, 0],
      [1, null, null, null],
    ]);
  });

  it('bins every value but a far outlier, which it counts', () => {
    const [histogram] = sampleStudy(201, (n) => ({
      runs: [ok('a', error(n > 200 ? 900 : (n % 40) / 10), {})],
    })).charts.histograms;
    expect(histogram).toMatchObject({
      binWidth: 0.5,
      outliers: 1,
      series: [{ counts: [Array(8).fill(25), Array(8).fill(0)] }],
    });
  });

  it('groups a grid and a choice by value, in order', () => {
    const { effects } = sampleStudy(
      30,
      (n) => {
        const values = {
          deg: [90, -90, 0][n % 3],
          taps: [1024, 64][n % 2],
          file: { file: `ear${n % 2 ? 10 : 9}.txt` },
        };
        return { values, runs: [ok('a', error(values.deg + 100))] };
      },
      { vary: { deg: { grid: [90, -90, 0] }, taps: { choice: [1024, 64] } } },
    ).charts;
    expect(effects).toMatchObject([
      {
        kind: 'grid',
        x: [-90, 0, 90],
        series: [
          {
            median: [
              [10, 100, 190],
              [10, 100, 190],
            ],
          },
        ],
      },
      { kind: 'choice', labels: ['64', '1024'] },
      { kind: 'choice', labels: ['{"file":"ear9.txt"}', '{"file":"ear10.txt"}'] },
    ]);
  });

  it('thins a scatter across its whole range, and keeps each dot with its trial', () => {
    const [{ x, places, series }] = sampleStudy(5003, (n) => {
      const drawn = (n * 1237) % 5003;
      return { values: { drawn }, runs: [ok('a', error(2 * drawn))] };
    }).charts.effects;
    expect([places, x.length, x[0], x.at(-1)]).toEqual([5003, 1000, 0, 5002]);
    expect(series[0].median[0]).toEqual(x.map((drawn) => 2 * drawn));
  });
});

it.each([1, 2, 60])('gives a result of %d trials that JSON holds as it is', (trials) => {
  const { result } = sampleStudy(trials, population(), { expect: { 'fitted.left.targetRmsDb': { max: 1 } } });
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
});
