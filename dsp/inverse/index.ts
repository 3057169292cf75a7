import { mean, nextPowerOfTwo, peak } from '../samples.js';
import { TARGETS } from '../targets.js';
import { type InverseOptions, invertChannel } from './channel.js';
import { METHODS } from './methods.js';
import { arrivalOf } from './phase.js';

export { INVERSE_METHODS, INVERSE_MODES, type InverseMethod, type InverseMode } from './methods.js';

export type InverseRequest = Pick<InverseOptions, 'method'> & Partial<InverseOptions>;

export interface Inverse {
  /** One for each channel. With its response, each has the target's shape at a mid-band level of 0 dB. */
  filters: Float32Array[];
  /** Where the equalized impulse arrives, the response's own delay included. 0 for a minimum-phase filter. */
  delaySamples: number;
  truncationErrorDb: number;
  groupDelayErrorS: number;
  /** With every default filled in. */
  options: InverseOptions;
}

/** Unless its length is given, a `speq` filter doubles until it is this exact or this long. */
const EXACT_DB = 0.05;
const EXACT_S = 4e-5;
const LONGEST_TAPS = 2 ** 17;

/**
 * Inverse filters of one length and delay. `channels` holds each channel's seatings.
 * Silent ones are left out, and a channel with no other is taken as ideal.
 */
export function designInverses(
  channels: readonly (readonly Float32Array[])[],
  sampleRate: number,
  request: InverseRequest,
): Inverse {
  const { method, mode = 'magnitude', target = TARGETS.flat } = request;
  const { bandHz: [lowHz, highHz] = METHODS[method].bandHz, maxBoostDb = METHODS[method].maxBoostDb } =
    request;
  const bandHz = [lowHz, Math.min(highHz, sampleRate / 2)] as const;
  const heard = channels.map((seatings) => {
    const sounding = seatings.filter((seating) => peak(seating) > 0);
    return sounding.length > 0 ? sounding : [Float32Array.of(1)];
  });
  const arrival = Math.round(mean(heard.map(([first]) => arrivalOf(first))));

  function design(taps: number): Inverse {
    const options = { method, mode, target, bandHz, maxBoostDb, taps };
    const delaySamples = mode === 'magnitude' ? 0 : arrival + (taps >> 1);
    const inverses = heard.map((seatings) => invertChannel(seatings, sampleRate, options, delaySamples));
    const truncationErrorDb = Math.max(...inverses.map((inverse) => inverse.truncationErrorDb));
    const groupDelayErrorS = Math.max(...inverses.map((inverse) => inverse.groupDelayErrorS));
    return {
      filters: inverses.map(({ filter }) => filter),
      delaySamples,
      truncationErrorDb,
      groupDelayErrorS,
      options,
    };
  }

  // About 85 ms, and as much again ahead of the peak for an all-pass part.
  let inverse = design(request.taps ?? nextPowerOfTwo(sampleRate / (mode === 'magnitude' ? 12 : 6)));
  if (method !== 'speq' || request.taps !== undefined) return inverse;
  const exact = ({ truncationErrorDb, groupDelayErrorS }: Inverse): boolean =>
    truncationErrorDb <= EXACT_DB && (mode === 'magnitude' || groupDelayErrorS <= EXACT_S);
  while (!exact(inverse) && inverse.options.taps < LONGEST_TAPS) inverse = design(2 * inverse.options.taps);
  return inverse;
}

/** The inverse filter for the seatings of one channel. */
export function designInverse(
  seatings: readonly Float32Array[],
  sampleRate: number,
  request: InverseRequest,
): { filter: Float32Array; delaySamples: number } {
  const { filters, delaySamples } = designInverses([seatings], sampleRate, request);
  return { filter: filters[0], delaySamples };
}
