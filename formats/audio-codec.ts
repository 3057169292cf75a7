import type { Audio, AudioFormat } from './audio.js';
import { checkSampleCount } from './audio-limits.js';
import { type ByteSource, inMemory } from './bytes.js';
import { clippingWarnings } from './clipping.js';
import { InputError } from './input-error.js';

export interface AudioBlock extends Audio {
  readonly encoding: string;
  /** Of integer samples. Lossy formats have none. */
  readonly bits?: number;
}

/** Decodes a file piece by piece, and adds to `warnings` on the way. */
export type BlockReader = (source: ByteSource, name: string, warnings: string[]) => AsyncIterable<AudioBlock>;

export interface CompressedFormat extends AudioFormat {
  readonly blocks: BlockReader;
}

/**
 * Calls a decoder. They print what they also return as `errors`, all before their first await, and throw
 * whatever a damaged file leads them to.
 */
export async function runDecoder<T extends { errors: readonly { message: string }[] }>(
  name: string,
  decode: () => T | Promise<T>,
): Promise<T> {
  const quietly = (): T | Promise<T> => {
    const { error, log } = console;
    console.error = console.log = () => undefined;
    try {
      return decode();
    } finally {
      Object.assign(console, { error, log });
    }
  };
  try {
    const decoded = await quietly();
    if (decoded.errors.length > 0) throw new Error(decoded.errors[0].message);
    return decoded;
  } catch (cause) {
    throw new InputError(`${name}: the file is damaged; the decoder says: ${(cause as Error).message}`, {
      cause,
    });
  }
}

/** Holds a decoder to what readers rely on: some audio, in blocks of one shape, and finite. */
function checked(read: BlockReader, format: string): BlockReader {
  return async function* (source, name, warnings) {
    let first: string | undefined;
    for await (const block of read(source, name, warnings)) {
      if (!block.channels[0]?.length) continue;
      const shape = `${block.channels.length}-channel audio at ${block.sampleRate} Hz`;
      first ??= shape;
      if (shape !== first)
        throw new InputError(`${name}: changes from ${first} to ${shape}. Split the file.`);
      if (block.sampleRate < 1 || !block.channels.every((samples) => samples.every(Number.isFinite))) {
        throw new InputError(`${name}: the file is damaged; it decodes to samples that are not numbers.`);
      }
      yield block;
    }
    if (!first) throw new InputError(`${name}: found no ${format} audio; the file is empty or damaged.`);
  };
}

/** `declaredSamples` counts over all channels, without decoding. */
export function compressedFormat(
  format: string,
  matches: AudioFormat['matches'],
  read: BlockReader,
  declaredSamples: (source: ByteSource, name: string) => number,
): CompressedFormat {
  const blocks = checked(read, format);
  return {
    name: format,
    matches,
    blocks,
    async decode(bytes, name) {
      const warnings: string[] = [];
      const all: AudioBlock[] = [];
      checkSampleCount(declaredSamples(inMemory(bytes), name), name);
      let frames = 0;
      for await (const block of blocks(inMemory(bytes), name, warnings)) {
        // A header may understate the length.
        checkSampleCount((frames += block.channels[0].length) * block.channels.length, name);
        all.push(block);
      }
      const { sampleRate, encoding, bits } = all[0];
      const channels = all[0].channels.map(() => new Float32Array(frames));
      let at = 0;
      for (const block of all) {
        block.channels.forEach((samples, channel) => channels[channel].set(samples, at));
        at += block.channels[0].length;
      }
      if (bits) {
        const step = 2 ** (1 - bits);
        warnings.push(...clippingWarnings(channels, { fullScale: 1 - step, step }, name));
      }
      return { sampleRate, channels, encoding, warnings };
    },
  };
}
