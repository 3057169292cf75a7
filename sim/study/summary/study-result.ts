import type { Interval } from '../../../dsp/statistics.js';
import type { EarName } from '../../../dsp/stereo.js';
import type { MetricName } from '../../metric-info.js';
import type { Expectation } from '../../result.js';
import type { Scenario } from '../../scenario/schema.js';
import type { TrialRecord, TrialRun } from '../trial-record.js';

/** The spread of one figure over the `count` trials that have it. */
export interface Distribution {
  count: number;
  mean: number;
  min: number;
  p5: number;
  p25: number;
  median: number;
  p75: number;
  p95: number;
  max: number;
}

/** How many of all trials met something. */
export interface PassRate {
  met: number;
  share: number;
  /** Wilson's 95 % interval for `share`. */
  interval: Interval;
  /** Every trial met it. */
  passed: boolean;
}

export interface StudyExpectation extends PassRate {
  key: string;
  min?: number;
  max?: number;
}

/** Trials of one controller that ended badly, for reasons that differ at most in their numbers. */
export interface Problem {
  status: Exclude<TrialRun['status'], 'ok'>;
  /** In the words of `firstTrial`. */
  reason: string;
  count: number;
  firstTrial: number;
}

export interface ControllerSummary {
  id: string;
  /** Trials by status. */
  counts: Record<TrialRun['status'], number>;
  /** The most frequent first. */
  problems: Problem[];
  left: Partial<Record<MetricName, Distribution>>;
  right: Partial<Record<MetricName, Distribution>>;
  /** The metric that says most about this controller, at the worse ear of each trial. */
  worseEar?: Distribution & { metric: MetricName };
}

/** Controller `id` minus controller `baseline`. A trial is one sample: the mean of its ears' differences. */
export interface PairedDifference {
  metric: MetricName;
  id: string;
  baseline: string;
  /** Trials in which both have the metric. */
  count: number;
  mean: number;
  /** Student's 95 % interval for `mean`. Absent for one trial. */
  interval?: Interval;
  median: number;
  /** Trials in which `id` is above the baseline, and below. */
  higher: number;
  lower: number;
}

/** How much one metric of one controller and ear depends on one varied key. */
export interface Influence {
  key: string;
  metric: MetricName;
  id: string;
  ear: EarName;
  /** The share of the variance of the metric's ranks that the key explains, whatever the curve's shape. */
  explained: number;
  /** Spearman's ρ. Absent for a choice, which has no order. */
  correlation?: number;
}

export interface WorstTrial {
  id: string;
  trial: number;
  status: TrialRun['status'];
  reason?: string;
  /** The figure that it was ranked by, if it finished. */
  figure?: { metric: MetricName; ear: EarName; value: number };
  /** This controller's lines of `expect` that the trial missed. */
  missed: Expectation[];
  values: TrialRecord['values'];
  command: string;
}

/** The contents of a study's result.json; docs/study-results.md describes them. */
export interface StudyResult {
  version: 1;
  earbenchVersion: string;
  scenario: Scenario;
  trials: number;
  keys: string[];
  warnings: string[];
  expectations: StudyExpectation[];
  /** Trials that met every line of `expect` at once. Absent without one. */
  allExpectations?: PassRate;
  controllers: ControllerSummary[];
  differences: PairedDifference[];
  /** The strongest first. */
  influences: Influence[];
  worstTrials: WorstTrial[];
}
