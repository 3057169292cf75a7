import type { Interval } from '../../../dsp/statistics.js';
import type { Pair } from '../../../dsp/stereo.js';
import type { MetricName } from '../../metric-info.js';
import type { ProfileName } from '../profiles.js';

/** One value for each place on a chart's x axis, for each ear; null where no trial has one. */
export type EarValues = Pair<readonly (number | null)[]>;

export const PERCENTILES = ['p5', 'p25', 'median', 'p75', 'p95'] as const;
export type PercentileCurves = Record<(typeof PERCENTILES)[number], EarValues>;

export interface ProfileBands extends PercentileCurves {
  profile: ProfileName;
  id: string;
  frequencyHz: number[];
}

export interface Histogram {
  metric: MetricName;
  /** Holds all values but far outliers. */
  range: Interval;
  binWidth: number;
  centers: number[];
  series: { id: string; counts: Pair<number[]> }[];
  /** Values that no bin holds. */
  outliers: number;
}

/** One metric against one varied key. */
export interface Effect {
  key: string;
  metric: MetricName;
  /** A place on the axis is one trial of a `scatter`, or all trials with one value of a `grid` or `choice`. */
  kind: 'scatter' | 'grid' | 'choice';
  /** Rising. Choices are numbered from 1. */
  x: number[];
  labels?: string[];
  /** How many places there were, before they were thinned to `x`. */
  places: number;
  /** The median alone where every place is one trial. */
  series: ({ id: string; median: EarValues } | ({ id: string } & PercentileCurves))[];
}

/** What a study's report draws beyond result.json. Its size does not grow with the trials. */
export interface StudyCharts {
  bands: ProfileBands[];
  histograms: Histogram[];
  effects: Effect[];
}
