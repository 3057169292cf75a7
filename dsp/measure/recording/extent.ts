import { meanPower } from '../../samples.js';
import { noiseRms, peakIndex } from '../timing.js';
import type { Trace } from './trace.js';

/** Where a response lies in its trace. */
export interface Extent {
  /** The first sample that stands out of the noise, which a linear-phase filter puts well before the onset. */
  readonly first: number;
  /** The first sample within 20 dB of the peak and clear of the noise. */
  readonly onset: number;
  /** Where the response has sunk into the noise. */
  readonly end: number;
  readonly noiseRms: number;
}

/** The largest of many samples of noise reaches about 5 times the RMS, and the wrong sweep leaves a flat chirp. */
const LEAST_CREST = 8;
const SURROUNDINGS_S = 0.25;
const BLOCK_S = 0.01;
/** Shares of the peak that no longer matter, in one sample before the response and all through its tail. */
const [FAINT_SAMPLE, FAINT_TAIL] = [1e-5, 1e-7];

/** None if the trace holds no response. One may begin `maxRise` samples before its peak. */
export function extentOf(
  { samples, before }: Trace,
  maxRise: number,
  sampleRate: number,
): Extent | undefined {
  const top = peakIndex(samples);
  const height = Math.abs(samples[top]);
  const noise = noiseRms(samples.subarray(0, before >> 1));
  const after = noiseRms(samples.subarray(top, top + Math.round(SURROUNDINGS_S * sampleRate)));
  if (!(height > LEAST_CREST * Math.max(noise, after))) return undefined;

  const firstAbove = (level: number): number => {
    let at = Math.max(0, top - Math.min(maxRise, before >> 1));
    while (Math.abs(samples[at]) < level) at++;
    return at;
  };
  const block = Math.round(BLOCK_S * sampleRate);
  const quiet = Math.max(10 * noise ** 2, (FAINT_TAIL * height) ** 2);
  let end = samples.length;
  while (end - block > top && meanPower(samples.subarray(end - block, end)) < quiet) end -= block;
  return {
    first: firstAbove(Math.max(FAINT_SAMPLE * height, LEAST_CREST * noise)),
    onset: firstAbove(Math.max(0.1 * height, LEAST_CREST * noise)),
    end,
    noiseRms: noise,
  };
}
