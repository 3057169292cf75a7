import type { AudioFormat } from './audio.js';
import { checkSampleCount } from './audio-limits.js';
import { inMemory, latin1, viewOf, type ByteSource } from './bytes.js';
import { clippingWarnings } from './clipping.js';
import { InputError } from './input-error.js';
import { WAV_SIGNATURE } from './wav-chunks.js';
import { parseWavHeader, type WavHeader } from './wav-header.js';

/** Decodes `count` frames from frame `first` (counted from 0), or as many as are left. */
export function decodeWavFrames(
  source: ByteSource,
  header: WavHeader,
  { first, count }: { readonly first: number; readonly count: number },
  name: string,
): Float32Array[] {
  const { encoding, frameBytes } = header;
  const frames = Math.max(0, Math.min(count, header.frames - first));
  const view = viewOf(source.read(header.dataOffset + first * frameBytes, frames * frameBytes));
  return Array.from({ length: header.channels }, (_, channel) => {
    const samples = new Float32Array(frames);
    for (let n = 0, at = channel * encoding.bytes; n < frames; n++, at += frameBytes) {
      samples[n] = encoding.read(view, at);
      if (!Number.isFinite(samples[n])) {
        throw new InputError(
          `${name}: channel ${channel + 1}, frame ${first + n} is ${encoding.read(view, at)}; ` +
            'expected a finite 32-bit sample.',
        );
      }
    }
    return samples;
  });
}

export const wav: AudioFormat = {
  name: 'WAV',
  matches: (bytes) => WAV_SIGNATURE.test(latin1(bytes, 0, 12)),
  decode(bytes, name) {
    const source = inMemory(bytes);
    const header = parseWavHeader(source, name);
    checkSampleCount(header.frames * header.channels, name);
    const channels = decodeWavFrames(source, header, { first: 0, count: header.frames }, name);
    return {
      sampleRate: header.sampleRate,
      channels,
      encoding: header.encoding.name,
      warnings: [...header.warnings, ...clippingWarnings(channels, header.encoding, name)],
    };
  },
};
