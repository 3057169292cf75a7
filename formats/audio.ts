import { wrongFormat } from './identify.js';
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

export const AUDIO_FORMATS: readonly AudioFormat[] = [wav];

/**
 * Decodes a file by its content, whatever its extension. The result has at least one frame, and every
 * sample is finite. `name` is how messages refer to the file.
 */
export async function decodeAudio(bytes: Uint8Array, name: string): Promise<DecodedAudio> {
  const format = AUDIO_FORMATS.find((candidate) => candidate.matches(bytes));
  if (!format) throw wrongFormat(bytes, name, `${AUDIO_FORMATS.map((f) => f.name).join(' or ')} audio`);
  return format.decode(bytes, name);
}
