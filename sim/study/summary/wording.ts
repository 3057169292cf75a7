// How a study's figures read, in the terminal and in the report alike.
import { METRIC_NAMES, type MetricName } from '../../metric-info.js';
import type { ControllerSummary, PassRate, Problem } from './study-result.js';

export const countText = (count: number): string => count.toLocaleString('en-US');

export const trialsText = (count: number): string => `${countText(count)} trial${count === 1 ? '' : 's'}`;

/** Without the sign. One miss in 10,000 must not read as 100. */
export function percent(share: number): string {
  if (share === 0 || share === 1) return String(100 * share);
  const nearest = 100 * Math.min(share, 1 - share);
  return (100 * share).toFixed(Math.max(1, Math.ceil(-Math.log10(nearest) - 1e-6)));
}

export function intervalText({ interval: [low, high] }: PassRate): string {
  return `${percent(low)} to ${percent(high)} %`;
}

/** The metrics that some controller has, in the order of tables. */
export function metricsIn(controllers: readonly ControllerSummary[]): MetricName[] {
  return METRIC_NAMES.filter((name) => controllers.some(({ left, right }) => left[name] ?? right[name]));
}

/** The problems of all controllers, the most frequent first. A trial that fails as a whole is listed once. */
export function sharedProblems(controllers: readonly ControllerSummary[]): (Problem & { ids: string[] })[] {
  const merged = new Map<string, Problem & { ids: string[] }>();
  for (const { id, problems } of controllers) {
    for (const problem of problems) {
      const key = JSON.stringify(problem);
      merged.set(key, { ...problem, ids: [...(merged.get(key)?.ids ?? []), id] });
    }
  }
  return [...merged.values()].sort((a, b) => b.count - a.count);
}
