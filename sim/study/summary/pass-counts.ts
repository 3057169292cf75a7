import { wilsonInterval } from '../../../dsp/statistics.js';
import { judge } from '../../expectations.js';
import type { Expectation } from '../../result.js';
import type { Scenario } from '../../scenario/schema.js';
import type { TrialRecord } from '../trial-record.js';
import type { PassRate, StudyResult } from './study-result.js';

/** A controller that did not finish misses all its lines, whatever figures it left behind. */
export function judgeTrial(expect: Scenario['expect'], { runs }: TrialRecord): Expectation[] {
  const finished = runs.filter(({ status }) => status === 'ok');
  return judge(expect, finished);
}

function passRate(met: number, trials: number): PassRate {
  const share = met / Math.max(1, trials);
  return { met, share, interval: wilsonInterval(met, trials), passed: share === 1 };
}

/** Counts the trials that meet each line of `expect`, and all of them. */
export class PassCounts {
  private readonly met: number[];
  private metAll = 0;

  constructor(private readonly expect: Scenario['expect']) {
    this.met = Object.keys(expect).map(() => 0);
  }

  add(record: TrialRecord): void {
    const lines = judgeTrial(this.expect, record);
    lines.forEach(({ passed }, i) => (this.met[i] += Number(passed)));
    if (lines.every(({ passed }) => passed)) this.metAll++;
  }

  rates(trials: number): Pick<StudyResult, 'expectations' | 'allExpectations'> {
    const expectations = Object.entries(this.expect).map(([key, limits], i) => ({
      key,
      ...limits,
      ...passRate(this.met[i], trials),
    }));
    return {
      expectations,
      ...(expectations.length > 0 && { allExpectations: passRate(this.metAll, trials) }),
    };
  }
}
