// A study hands the same bytes to every trial. What is made from them is kept for as long as they are.
import { resampleResponse, resampleSignal } from '../../dsp/resample.js';
import { decodeAudio, type Audio } from '../../formats/audio.js';
import { isSofa, readSofa, type Sofa } from '../../formats/sofa.js';

const made = new WeakMap<object, Map<string, unknown>>();

function once<T>(from: object, what: string, make: () => T): T {
  const known = made.get(from) ?? new Map<string, unknown>();
  made.set(from, known);
  if (!known.has(what)) known.set(what, make());
  return known.get(what) as T;
}

export function decoded(
  bytes: Uint8Array,
  name: string,
): Promise<(Audio | Sofa) & { warnings: readonly string[] }> {
  return once(bytes, name, () => (isSofa(bytes) ? readSofa(bytes, name) : decodeAudio(bytes, name)));
}

/** The mean of the channels. */
export function mixOf(channels: readonly Float32Array[]): Float32Array {
  if (channels.length === 1) return channels[0];
  return once(channels[0], 'mix', () => {
    const mono = new Float32Array(channels[0].length);
    for (const samples of channels)
      for (let n = 0; n < mono.length; n++) mono[n] += samples[n] / channels.length;
    return mono;
  });
}

export function signalAt(samples: Float32Array, fromHz: number, toHz: number): Float32Array {
  const resampled =
    fromHz === toHz ? samples : once(samples, `signal ${toHz}`, () => resampleSignal(samples, fromHz, toHz));
  return resampled.length > 0 ? resampled : new Float32Array(1);
}

export function responseAt(response: Float32Array, fromHz: number, toHz: number): Float32Array {
  return fromHz === toHz
    ? response
    : once(response, `response ${toHz}`, () => resampleResponse(response, fromHz, toHz));
}
