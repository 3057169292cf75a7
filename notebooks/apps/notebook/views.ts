// The worker's answers, as the reports' plots want them.
import { seriesPen } from '../../page/pen.js';
import { runViews, type ReportView } from '../../report/view.js';
import type { Finished, Progress } from './protocol.js';

export function finishedView({ result, curves, paths }: Finished): ReportView {
  return { scenario: result.scenario, runs: runViews(result, curves), paths };
}

/** Enough for the learning chart. */
export function progressView({ scenario, curves }: Progress): ReportView {
  const runs = scenario.controllers.map(({ id }, i) => ({
    id,
    type: id,
    status: 'ok' as const,
    left: {},
    right: {},
    pen: seriesPen(i),
    curves: curves.get(id) ?? {},
    hearsThrough: false,
  }));
  return { scenario, runs, paths: [] };
}
