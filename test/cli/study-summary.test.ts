import { expect, it } from 'vitest';
import { studySummary } from '../../cli/study-summary.js';
import { ok, sampleStudy, unfinished } from '../sim/study/sample-study.js';

it('prints percentiles, problems and pass rates', () => {
  const { result } = sampleStudy(
    12,
    (n) => ({
      runs: [
        n === 12
          ? unfinished('eq', 'failed', 'No such file.')
          : ok('eq', { targetRmsDb: n, drivePeakDb: -6 }, {}),
      ],
    }),
    { expect: { 'eq.left.targetRmsDb': { max: 6 } } },
  );
  expect(studySummary(result).split('\n')).toEqual([
    'Many ears (12 trials)',
    '',
    'Controller  Metric             Left median      5 to 95 %  Right median  5 to 95 %',
    'eq          Target error (dB)         6.00  1.50 to 10.50             –          –',
    '',
    'eq: failed in 1 of 12 trials. Trial 12: No such file.',
    '',
    'FAIL  eq.left.targetRmsDb at most 6: 6 of 12 trials, 50.0 % (95 % interval 25.4 to 74.6 %)',
  ]);
});

it('gives the reason once when a trial fails for all controllers', () => {
  const { result } = sampleStudy(2, () => ({
    runs: ['a', 'b'].map((id) => unfinished(id, 'failed', 'No.')),
  }));
  expect(studySummary(result)).toBe('Many ears (2 trials)\n\na, b: failed in 2 of 2 trials. Trial 1: No.');
});
