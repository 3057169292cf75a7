// What passes between the server, the page and its workers.
import type { PathCurve, RunCurves } from '../../../sim/curves.js';
import type { Excerpt } from '../../../sim/excerpts.js';
import type { Result } from '../../../sim/result.js';
import type { Scenario } from '../../../sim/scenario/schema.js';

/** A scenario as it is on disk. */
export interface Original {
  readonly name: string;
  readonly text: string;
  readonly builtIn: boolean;
}

export interface NotebookData {
  readonly originals: readonly Original[];
  /** The name of the one to open. */
  readonly first: string;
  /** The files that the server will send. */
  readonly served: readonly string[];
}

export interface Job {
  /** For messages, which start with it and the line. */
  readonly name: string;
  readonly text: string;
  readonly served: readonly string[];
  readonly dropped: readonly File[];
}

export interface Request extends Job {
  readonly task: 'response' | 'run';
}

/** The driver's paths, which need no run. */
export interface DriverResponse {
  readonly scenario: Scenario;
  readonly paths: readonly PathCurve[];
}

export interface Progress {
  readonly scenario: Scenario;
  /** From 0 to 1. */
  readonly share: number;
  /** The learning curves so far, by run id. */
  readonly curves: ReadonlyMap<string, RunCurves>;
}

export interface Finished {
  readonly result: Result;
  readonly curves: ReadonlyMap<string, RunCurves>;
  readonly paths: readonly PathCurve[];
  readonly clips: readonly Excerpt[];
  readonly clipStartS: number;
}

/** Each but `progress` ends a request. */
export type Answer =
  | ({ kind: 'response' } & DriverResponse)
  | ({ kind: 'progress' } & Progress)
  | ({ kind: 'finished' } & Finished)
  | { kind: 'cancelled' }
  | { kind: 'problem'; message: string };
