import { withoutMicrophone } from '../../dsp/measure/microphone.js';
import { isClipped } from '../../dsp/measure/quality.js';
import { areInTurn, cutResponses, delayOf } from '../../dsp/measure/recording/cut.js';
import { responseFinder, type Found } from '../../dsp/measure/recording/find.js';
import { peak } from '../../dsp/samples.js';
import { InputError } from '../../formats/input-error.js';
import type { Inputs } from './deconvolve-inputs.js';
import type { DeconvolveArgs } from './deconvolve.js';

export interface ChannelFigures {
  /** From 1. */
  readonly channel: number;
  /** The delay from the stimulus file to the recording. */
  readonly onsetS: number;
  /** The onset's index in the result. */
  readonly onsetSample: number;
  readonly signalToNoiseDb: number;
  readonly recordingPeakDb: number;
  readonly clipped: boolean;
  readonly driftPpm?: number;
  /** How much of a sweep the recording lacks. */
  readonly missingS: number;
}

export interface Measured {
  readonly figures: ChannelFigures;
  readonly response: Float32Array;
  /** Without the window, the length and the calibration. */
  readonly raw: Float32Array;
}

export interface Measurement {
  /** None for a channel that does not hold the stimulus. */
  readonly channels: readonly (Measured | undefined)[];
  readonly inTurn: boolean;
  readonly alignment: 'common' | 'each';
  readonly frames: number;
}

/** The longest response, unless more is asked for. */
const DEFAULT_REACH_MS = 1000;
const MAX_MISSING_SHARE = 0.1;

function findAll({ channels, stimuli, sampleRate }: Inputs, args: DeconvolveArgs): (Found | undefined)[] {
  const { recording, stimulus, length = 0, window = 0 } = args;
  const taps = Math.ceil((Math.max(DEFAULT_REACH_MS, length, window) * sampleRate) / 1000);
  const finders = new Map([...new Set(stimuli)].map((one) => [one, responseFinder(one, taps, sampleRate)]));
  const found = channels.map((samples, c) => finders.get(stimuli[c])!(samples));
  if (!found.some(Boolean)) {
    const advice = channels.every((samples) => peak(samples) === 0)
      ? "It is silent: check the recorder's input."
      : 'Check that this is the file that was played, at its own speed, and that it stands above the noise.';
    throw new InputError(`${recording}: does not hold the stimulus ${stimulus}. ${advice}`);
  }
  found.forEach((one, c) => {
    const [from, to] = stimuli[c].sound;
    if (!one || one.missing <= MAX_MISSING_SHARE * (to - from)) return;
    throw new InputError(
      `${recording}: channel ${c + 1} lacks ${(one.missing / sampleRate).toFixed(2)} s of the stimulus. Start recording before it plays, and stop a second after it ends.`,
    );
  });
  return found;
}

export function measure(inputs: Inputs, args: DeconvolveArgs): Measurement {
  const { sampleRate, recorded, stimuli, microphones } = inputs;
  const samplesIn = (ms?: number): number | undefined => ms && Math.round((ms * sampleRate) / 1000);
  const all = findAll(inputs, args);
  const found = all.filter((one) => one !== undefined);
  const inTurn = areInTurn(found, sampleRate);
  const common = args.align === 'common' || (args.align !== 'each' && !inTurn);
  const cuts = cutResponses(found, {
    sampleRate,
    common,
    frames: samplesIn(args.length),
    window: samplesIn(args.window),
  });
  const raws = cutResponses(found, { sampleRate, common: false });
  const frames = cuts[0].response.length;

  const channels = all.map((one, c): Measured | undefined => {
    if (!one) return undefined;
    const { response, onset, signalToNoiseDb } = cuts[found.indexOf(one)];
    if (onset >= frames) {
      throw new InputError(
        `--length: found ${args.length} ms, but channel ${c + 1} only starts after ${((1000 * onset) / sampleRate).toFixed(1)} ms. Raise it, or use --align each.`,
      );
    }
    // Resampling rounds off a flat top, so clipping is judged on the samples as recorded.
    const [from, to] = stimuli[c].sound.map((at) =>
      Math.max(0, Math.round(((at + one.trace.lag) * recorded.sampleRate) / sampleRate)),
    );
    const take = recorded.channels[c].subarray(from, to);
    const microphone = microphones[c];
    return {
      figures: {
        channel: c + 1,
        onsetS: delayOf(one) / sampleRate,
        onsetSample: onset,
        signalToNoiseDb,
        recordingPeakDb: 20 * Math.log10(peak(take)),
        clipped: isClipped(take),
        driftPpm: one.trace.driftPpm,
        missingS: one.missing / sampleRate,
      },
      response: microphone ? withoutMicrophone(response, microphone, sampleRate) : response,
      raw: raws[found.indexOf(one)].response,
    };
  });
  return { channels, inTurn, alignment: common ? 'common' : 'each', frames };
}
