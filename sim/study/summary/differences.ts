import { meanWithInterval, quantile } from '../../../dsp/statistics.js';
import { EARS } from '../../../dsp/stereo.js';
import { present } from './column.js';
import type { MetricColumns } from './controller-trials.js';
import type { PairedDifference } from './study-result.js';

/** Beyond this many controllers, each is compared with the first only. */
const MAX_FOR_ALL_PAIRS = 4;

function difference(own: MetricColumns, baseline: MetricColumns): PairedDifference | [] {
  // The ears of a trial share a head, a signal and their draws, so together they are one sample.
  const samples = present(
    own.ears[0].map((_, row) => {
      const ears = EARS.map((ear) => own.ears[ear][row] - baseline.ears[ear][row]).filter(Number.isFinite);
      return ears.reduce((a, b) => a + b, 0) / ears.length;
    }),
  ).sort();
  if (samples.length === 0) return [];
  return {
    metric: own.metric,
    id: own.id,
    baseline: baseline.id,
    count: samples.length,
    ...meanWithInterval(samples),
    median: quantile(samples, 0.5),
    higher: samples.filter((value) => value > 0).length,
    lower: samples.filter((value) => value < 0).length,
  };
}

/** Later controllers minus earlier ones, on one metric. */
export function pairedDifferences(controllers: readonly MetricColumns[]): PairedDifference[] {
  const baselines = controllers.length > MAX_FOR_ALL_PAIRS ? controllers.slice(0, 1) : controllers;
  return baselines.flatMap((baseline, i) =>
    controllers.slice(i + 1).flatMap((own) => difference(own, baseline)),
  );
}
