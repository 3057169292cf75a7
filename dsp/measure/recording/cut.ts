import { powerToDb } from '../../decibels.js';
import { energy, truncated } from '../../samples.js';
import { excerpt } from './excerpt.js';
import type { Found } from './find.js';

export interface CutOptions {
  readonly sampleRate: number;
  /** One shift for all channels, which keeps the delays between them. Otherwise their onsets are aligned. */
  readonly common: boolean;
  /** Of the result. By default it ends once every response has sunk into the noise. */
  readonly frames?: number;
  /** Samples to keep after each channel's onset. */
  readonly window?: number;
}

export interface Cut {
  readonly response: Float32Array;
  /** The onset's index in `response`. */
  readonly onset: number;
  /** The response's energy over that of the noise in the samples that were kept. */
  readonly signalToNoiseDb: number;
}

const FADE_IN_S = 0.001;
/** Bass rings on below the broadband noise. */
const SHORTEST_S = 0.1;
/** The fade takes the last quarter, which this leaves clear of the response. */
const HEADROOM = 1.5;
/** Float32 rounding, as a share of the energy. It keeps the ratio of a noiseless recording finite. */
const ROUNDING = 1e-14;

/** Sound travels 34 m in this time, so onsets further apart are not of one sound. */
const IN_TURN_S = 0.1;

export const delayOf = ({ origin, onset }: Found): number => origin + onset;

export function areInTurn(found: readonly Found[], sampleRate: number): boolean {
  const delays = found.map(delayOf);
  return Math.max(...delays) - Math.min(...delays) > IN_TURN_S * sampleRate;
}

/** Equally long responses with their true gain, faded in before the first of them begins, and out at the end. */
export function cutResponses(found: readonly Found[], options: CutOptions): Cut[] {
  const { sampleRate, common, window = Infinity } = options;
  const fadeIn = Math.round(FADE_IN_S * sampleRate);
  const earliest = Math.min(...found.map(delayOf));
  const lateBy = (one: Found): number => (common ? delayOf(one) - earliest : 0);
  const rise = Math.max(...found.map((one) => one.onset - one.first - lateBy(one)));
  const lead = Math.min(rise + 2 * fadeIn, Math.floor((options.frames ?? Infinity) / 4));
  const available = ({ trace, onset }: Found): number => Math.min(window, trace.samples.length - onset);
  const needed = (one: Found): number =>
    Math.min(available(one), Math.round(Math.max(SHORTEST_S * sampleRate, HEADROOM * (one.end - one.onset))));
  const frames = options.frames ?? lead + Math.max(...found.map((one) => lateBy(one) + needed(one)));

  return found.map((one) => {
    const onset = lead + lateBy(one);
    const tail = Math.max(0, Math.min(available(one), frames - onset));
    const head = Math.min(onset, one.onset);
    const faded = truncated(
      excerpt(one.trace.samples, one.onset - head, head + tail),
      head + tail,
      tail >> 2,
    );
    const kept = truncated(faded.reverse(), faded.length, Math.min(fadeIn, head >> 1)).reverse();
    const total = energy(kept);
    const noise = one.noiseRms ** 2 * kept.length + ROUNDING * total;
    return {
      response: excerpt(kept, head - onset, frames),
      onset,
      signalToNoiseDb: powerToDb(Math.max(total - noise, ROUNDING * total) / noise),
    };
  });
}
