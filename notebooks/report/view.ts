import type { PathCurve, RunCurves } from '../../sim/curves.js';
import type { Result, RunResult } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario/schema.js';
import { type Pen, seriesPen } from '../page/pen.js';

/** A run with its curves, and the pen that it keeps throughout the report. */
export interface RunView extends RunResult {
  pen: Pen;
  curves: RunCurves;
  /** Alone, or beside playing the program. */
  hearsThrough: boolean;
}

/** All that a plot may draw from. */
export interface ReportView {
  scenario: Scenario;
  runs: readonly RunView[];
  paths: readonly PathCurve[];
}

/** `curves` are by run id. */
export function runViews(result: Result, curves: ReadonlyMap<string, RunCurves>): RunView[] {
  const { scenario } = result;
  return result.runs.map((run, i): RunView => ({
    ...run,
    pen: seriesPen(i),
    curves: curves.get(run.id) ?? {},
    hearsThrough:
      run.type === 'hear-through' ||
      scenario.controllers.some(
        (options) => options.id === run.id && 'hearThrough' in options && options.hearThrough,
      ),
  }));
}
