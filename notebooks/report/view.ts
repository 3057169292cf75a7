import type { PathCurve, RunCurves } from '../../sim/curves.js';
import type { RunResult } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario/schema.js';
import type { Pen } from '../page/pen.js';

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
