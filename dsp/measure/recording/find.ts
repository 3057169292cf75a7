import { extentOf, type Extent } from './extent.js';
import { linearTracer } from './linear-trace.js';
import { mlsTracer } from './mls-trace.js';
import type { Stimulus } from './stimulus.js';
import type { Trace } from './trace.js';

export interface Found extends Extent {
  readonly trace: Trace;
  /** The delay from the stimulus file to the recording at the trace's first sample. */
  readonly origin: number;
  /** Samples of a stimulus played once that fall before the recording's start or after its end. */
  readonly missing: number;
}

const BEFORE_S = 0.15;
const MAX_RISE_S = 0.05;
/** A full-band sweep's second harmonic arrives about 8 % of its duration early, and has to stay out. */
const MAX_RISE_SHARE = 0.05;

/** Returns a function that finds up to `taps` of the response in one channel of a recording, if it is there. */
export function responseFinder(
  { samples, offset, sound, mls }: Stimulus,
  taps: number,
  sampleRate: number,
): (recording: Float32Array) => Found | undefined {
  const reach = { before: Math.round(BEFORE_S * sampleRate), after: taps };
  const traceOf = mls ? mlsTracer(samples, mls, reach) : linearTracer(samples, reach, sampleRate);
  const maxRise = Math.round(Math.min(MAX_RISE_S * sampleRate, MAX_RISE_SHARE * samples.length));
  return (recording) => {
    const trace = traceOf(recording);
    const extent = extentOf(trace, maxRise, sampleRate);
    if (!extent) return undefined;
    const [from, to] = sound.map((at) => at + trace.lag);
    return {
      ...extent,
      trace,
      origin: trace.lag - trace.before - offset,
      missing: mls ? 0 : Math.max(0, -from) + Math.max(0, to - recording.length),
    };
  };
}
