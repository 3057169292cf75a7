/** A stretch of the deconvolved recording around its strongest peak. */
export interface Trace {
  readonly samples: Float32Array;
  /** The index near which the peak lies. What comes well before it is noise. */
  readonly before: number;
  /** The sample of the recording at which the stimulus starts, going by that peak. */
  readonly lag: number;
  /** The recorder's clock against the player's, if it can be told from none. */
  readonly driftPpm?: number;
}

/** How many samples a trace should hold on either side of the peak. */
export interface Reach {
  readonly before: number;
  readonly after: number;
}

export type Tracer = (recording: Float32Array) => Trace;
