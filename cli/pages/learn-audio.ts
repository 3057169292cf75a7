import { createHash } from 'node:crypto';
import { EXCERPT_RATE } from '../../dsp/descriptor/excerpt.js';
import { resampleSignal } from '../../dsp/resample.js';
import { peak } from '../../dsp/samples.js';
import { InputError } from '../../formats/input-error.js';
import { streamAudioFile } from '../../sim/node/stream-audio.js';

/** As long as the paper's recordings. */
const EXCERPT_S = 5;
const MIN_S = 0.1;
const FADE_S = 0.01;
/** −70 dBFS, well above the dither of a 16-bit file. */
const SILENCE = 10 ** (-70 / 20);

export interface Heard {
  /** One or two, at `EXCERPT_RATE`. */
  readonly channels: Float32Array[];
  /** Of the samples as the file holds them. */
  readonly digest: string;
  readonly warnings: string[];
}

/** Without its offset, which would count towards the RMS, and with ends that loop without a click. */
function loopable(samples: Float32Array, sampleRate: number): Float32Array {
  const offset = samples.reduce((a, b) => a + b) / samples.length;
  const fade = (n: number): number =>
    Math.min(1, Math.min(n, samples.length - 1 - n) / (FADE_S * sampleRate));
  return samples.map((sample, n) => (sample - offset) * fade(n));
}

/** Five seconds from the first sound at or after `startS`. The rest of the file is not read. */
export async function readExcerpt(path: string, startS: number): Promise<Heard> {
  const warnings: string[] = [];
  let kept: Float32Array[] = [];
  let [sampleRate, read, filled, channelCount] = [0, 0, 0, 0];
  for await (const block of streamAudioFile(path, warnings, () => undefined)) {
    [sampleRate, channelCount] = [block.sampleRate, block.channels.length];
    const channels = block.channels.slice(0, 2);
    const { length } = channels[0];
    let from = Math.max(0, Math.round(startS * sampleRate) - read);
    read += length;
    while (filled === 0 && from < length && channels.every((channel) => Math.abs(channel[from]) < SILENCE))
      from++;
    if (from >= length) continue;
    if (filled === 0) kept = channels.map(() => new Float32Array(Math.round(EXCERPT_S * sampleRate)));
    const count = Math.min(length - from, kept[0].length - filled);
    kept.forEach((samples, c) => samples.set(channels[c].subarray(from, from + count), filled));
    filled += count;
    if (filled === kept[0].length) break;
  }
  if (startS > 0 && startS * sampleRate >= read)
    throw new InputError(
      `--start: found ${startS} s, but ${path} ends at ${(read / sampleRate).toFixed(1)} s.`,
    );
  if (filled > 0 && filled < MIN_S * sampleRate)
    throw new InputError(
      `${path}: found less than ${MIN_S} s of sound; expected a few seconds to listen to.`,
    );
  const cut = kept.map((samples) => samples.subarray(0, filled));
  const faded = cut.map((samples) => loopable(samples, sampleRate));
  if (faded.every((samples) => peak(samples) < SILENCE)) {
    const where = `${channelCount > 2 ? ' in its first two channels' : ''}${startS > 0 ? ` from ${startS} s on` : ''}`;
    throw new InputError(`${path}: is silent${where}; expected sound above −70 dBFS.`);
  }
  if (channelCount > 2)
    warnings.push(`${path}: has ${channelCount} channels; only the first two are played.`);
  if (sampleRate < 40000)
    warnings.push(`${path}: has no sound above ${sampleRate / 2} Hz, so what is learned there is a guess.`);
  const hash = createHash('sha256').update(String(sampleRate));
  for (const samples of cut) hash.update(samples);
  return {
    channels: faded.map((samples) => resampleSignal(samples, sampleRate, EXCERPT_RATE)),
    digest: hash.digest('base64url').slice(0, 22),
    warnings,
  };
}
