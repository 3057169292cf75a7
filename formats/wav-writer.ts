import type { Audio } from './audio.js';
import { viewOf } from './bytes.js';

export interface WavShape {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
}

export type WavEncoding = 'float32' | 'pcm16' | 'pcm24';

const SAMPLE_BYTES: Record<WavEncoding, number> = { float32: 4, pcm16: 2, pcm24: 3 };

const MAX_32 = 0xffffffff;

const ascii = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));
const uint = (bytes: number, value: number): number[] =>
  Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256);
const chunk = (id: string, body: number[]): number[] => [...ascii(id), ...uint(4, body.length), ...body];

/**
 * Starts a file that is written block by block: follow it with `frames` frames from `interleave`, then `wavPadding`.
 * Beyond 4 GiB the header is RF64, and 36 bytes longer.
 */
export function wavHeader({ sampleRate, channels, frames }: WavShape, encoding: WavEncoding): Uint8Array {
  const isFloat = encoding === 'float32';
  const sampleBytes = SAMPLE_BYTES[encoding];
  const frameBytes = channels * sampleBytes;
  const whole = [sampleRate, channels, frames].every(Number.isSafeInteger);
  if (!whole || sampleRate < 1 || channels < 1 || frames < 0 || frameBytes > 0xffff) {
    throw new RangeError(
      `A WAV file cannot hold ${frames} frames of ${channels} channels at ${sampleRate} Hz.`,
    );
  }
  const dataBytes = frames * frameBytes;
  const format = [
    ...uint(2, isFloat ? 3 : 1),
    ...uint(2, channels),
    ...uint(4, sampleRate),
    ...uint(4, sampleRate * frameBytes),
    ...uint(2, frameBytes),
    ...uint(2, 8 * sampleBytes),
  ];
  // Anything but PCM must have an extension length and a "fact" chunk; sox warns otherwise.
  const chunks = isFloat
    ? [...chunk('fmt ', [...format, 0, 0]), ...chunk('fact', uint(4, Math.min(frames, MAX_32)))]
    : chunk('fmt ', format);
  const riffBytes = 4 + chunks.length + 8 + dataBytes + (dataBytes % 2);
  const assemble = (id: string, size: number, body: number[], dataSize: number): Uint8Array =>
    Uint8Array.from([
      ...ascii(id),
      ...uint(4, size),
      ...ascii('WAVE'),
      ...body,
      ...ascii('data'),
      ...uint(4, dataSize),
    ]);
  if (riffBytes < MAX_32) return assemble('RIFF', riffBytes, chunks, dataBytes);

  // EBU Tech 3306: the lengths move to a 36-byte "ds64" chunk.
  const ds64 = chunk('ds64', [
    ...uint(8, riffBytes + 36),
    ...uint(8, dataBytes),
    ...uint(8, frames),
    ...uint(4, 0),
  ]);
  return assemble('RF64', MAX_32, [...ds64, ...chunks], MAX_32);
}

function framesOf(channels: readonly Float32Array[]): number {
  const lengths = channels.map((samples) => samples.length);
  if (lengths.some((length) => length !== lengths[0])) {
    throw new RangeError(`Channels must be equally long, but have ${lengths.join(', ')} frames.`);
  }
  return lengths[0] ?? 0;
}

/** Integer encodings round without dither and clip at ±1. The samples come after a copy of `start`. */
export function interleave(
  channels: readonly Float32Array[],
  encoding: WavEncoding,
  start: Uint8Array = new Uint8Array(0),
): Uint8Array {
  const sampleBytes = SAMPLE_BYTES[encoding];
  const frameBytes = channels.length * sampleBytes;
  const scale = 2 ** (8 * sampleBytes - 1);
  const bytes = new Uint8Array(start.length + framesOf(channels) * frameBytes);
  bytes.set(start);
  const view = viewOf(bytes);
  channels.forEach((samples, channel) => {
    for (let n = 0, at = start.length + channel * sampleBytes; n < samples.length; n++, at += frameBytes) {
      if (encoding === 'float32') {
        view.setFloat32(at, samples[n], true);
        continue;
      }
      const value = Math.max(-scale, Math.min(scale - 1, Math.round(samples[n] * scale)));
      for (let k = 0; k < sampleBytes; k++) bytes[at + k] = value >> (8 * k);
    }
  });
  return bytes;
}

/** A chunk of odd length ends with a zero. */
export function wavPadding({ channels, frames }: WavShape, encoding: WavEncoding): Uint8Array {
  return new Uint8Array((channels * frames * SAMPLE_BYTES[encoding]) % 2);
}

/** A whole file. `float32` is exact; scale the samples first for `pcm16`. */
export function encodeWav(
  { sampleRate, channels }: Audio,
  encoding: 'float32' | 'pcm16' = 'float32',
): Uint8Array {
  const shape = { sampleRate, channels: channels.length, frames: framesOf(channels) };
  return interleave(channels, encoding, wavHeader(shape, encoding));
}
