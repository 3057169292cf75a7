import type { CompressedFormat } from './audio-codec.js';
import { flac } from './flac.js';
import { wrongFormat } from './identify.js';
import type { InputError } from './input-error.js';
import { mp3 } from './mp3.js';
import { oggVorbis } from './ogg-vorbis.js';
import { wav } from './wav.js';

/** Channels of equal length; full scale is ±1. */
export interface Audio {
  sampleRate: number;
  channels: readonly Float32Array[];
}

export interface DecodedAudio extends Audio {
  /** How the file stores a sample, such as "24-bit PCM". */
  encoding: string;
  /** Each begins with the file's name. */
  warnings: string[];
}

export interface AudioFormat {
  readonly name: string;
  readonly matches: (bytes: Uint8Array) => boolean;
  readonly decode: (bytes: Uint8Array, name: string) => DecodedAudio | Promise<DecodedAudio>;
}

/** MP3 is last, because it claims any file with an ID3 tag. */
export const COMPRESSED_FORMATS: readonly CompressedFormat[] = [flac, oggVorbis, mp3];

export const AUDIO_FORMATS: readonly AudioFormat[] = [wav, ...COMPRESSED_FORMATS];

export function notAudio(bytes: Uint8Array, name: string): InputError {
  const names = AUDIO_FORMATS.map((format) => format.name);
  return wrongFormat(bytes, name, `${names.slice(0, -1).join(', ')} or ${names.at(-1)} audio`);
}

/**
 * Decodes a file by its content, whatever its extension. The result has at least one frame, and every
 * sample is finite. `name` is how messages refer to the file.
 */
export async function decodeAudio(bytes: Uint8Array, name: string): Promise<DecodedAudio> {
  const format = AUDIO_FORMATS.find((candidate) => candidate.matches(bytes));
  if (!format) throw notAudio(bytes, name);
  return format.decode(bytes, name);
}
