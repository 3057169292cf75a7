import { viewOf } from './bytes.js';
import type { WavShape } from './wav-writer.js';

export type PcmBits = 16 | 24;

/** What the 32-bit lengths of a plain WAV header allow. */
export const MAX_PCM_BYTES = 2 ** 32 - 64;

export const pcmBytes = ({ channels, frames }: WavShape, bits: PcmBits): number =>
  (channels * frames * bits) / 8;

/** Starts an integer WAV file. Follow it with `interleavePcm`, and with a zero if `pcmBytes` is odd. */
export function pcmWavHeader(shape: WavShape, bits: PcmBits): Uint8Array {
  const [dataBytes, frameBytes] = [pcmBytes(shape, bits), (shape.channels * bits) / 8];
  const header = new TextEncoder().encode(`RIFF....WAVEfmt ${'.'.repeat(20)}data....`);
  const view = viewOf(header);
  view.setUint32(4, 36 + dataBytes + (dataBytes % 2), true);
  view.setUint32(16, 16, true);
  view.setUint16(20, 1, true);
  view.setUint16(22, shape.channels, true);
  view.setUint32(24, shape.sampleRate, true);
  view.setUint32(28, shape.sampleRate * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, bits, true);
  view.setUint32(40, dataBytes, true);
  return header;
}

/** Rounds without dither, and clips at ±1. */
export function interleavePcm(channels: readonly Float32Array[], bits: PcmBits): Uint8Array {
  const [size, scale] = [bits / 8, 2 ** (bits - 1)];
  const bytes = new Uint8Array(channels.length * channels[0].length * size);
  channels.forEach((samples, channel) => {
    for (let n = 0, at = channel * size; n < samples.length; n++, at += channels.length * size) {
      const value = Math.max(-scale, Math.min(scale - 1, Math.round(samples[n] * scale)));
      for (let k = 0; k < size; k++) bytes[at + k] = value >> (8 * k);
    }
  });
  return bytes;
}
