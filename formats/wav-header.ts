import { MAX_CHANNELS } from './audio-limits.js';
import { viewOf, type ByteSource } from './bytes.js';
import { InputError } from './input-error.js';
import { findWavChunks, type WavChunks } from './wav-chunks.js';
import { A_LAW, float, MU_LAW, pcm, PCM_24_LOW, type SampleEncoding } from './wav-encodings.js';

/** Frame n starts at byte `dataOffset + n * frameBytes`. */
export interface WavHeader {
  readonly sampleRate: number;
  readonly channels: number;
  /** Whole frames that the file really holds; at least 1. */
  readonly frames: number;
  readonly dataOffset: number;
  readonly frameBytes: number;
  readonly encoding: SampleEncoding;
  readonly warnings: readonly string[];
}

const TAG = { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe } as const;
const COMPRESSED: Readonly<Record<number, string>> = {
  0x02: 'Microsoft ADPCM',
  0x11: 'IMA ADPCM',
  0x31: 'GSM',
  0x50: 'MPEG',
  0x55: 'MP3',
  0x2000: 'AC-3',
};
const MAX_RATE_HZ = 10_000_000;

/** Reads what is needed to decode any range of frames, without loading the samples. */
export function parseWavHeader(source: ByteSource, name: string): WavHeader {
  const chunks = findWavChunks(source, name);
  const { dataOffset, dataBytes, declaredBytes, strayBytes } = chunks;
  const format = parseFormat(chunks, name);
  const { sampleRate, channels } = format;
  const encoding = isLowAligned(source, chunks, format.encoding) ? PCM_24_LOW : format.encoding;
  const frameBytes = channels * encoding.bytes;
  const frames = Math.floor(dataBytes / frameBytes);
  if (frames === 0) {
    throw new InputError(
      `${name}: the "data" chunk holds ${dataBytes} bytes; expected at least one frame of ${frameBytes}.`,
    );
  }

  const warnings: string[] = [];
  const declaredFrames = Math.floor((declaredBytes ?? 0) / frameBytes);
  if (declaredFrames > frames) {
    warnings.push(
      `${name}: the file is truncated; read ${frames} of the ${declaredFrames} frames it declares.`,
    );
  }
  if (strayBytes > 0) {
    warnings.push(
      `${name}: ignored ${strayBytes} bytes after the ${frames} frames it declares. ` +
        'If the recording was interrupted, recover it: sox --ignore-length <file> <new file>',
    );
  }
  return { sampleRate, channels, frames, dataOffset, frameBytes, encoding, warnings };
}

function parseFormat(
  { fmt, littleEndian }: WavChunks,
  name: string,
): Pick<WavHeader, 'sampleRate' | 'channels' | 'encoding'> {
  const bad = (found: string, expected: string): InputError =>
    new InputError(`${name}: the "fmt " chunk has ${found}; expected ${expected}.`);
  if (fmt.length < 16) throw bad(`${fmt.length} bytes`, 'at least 16');
  const view = viewOf(fmt);
  const u16 = (offset: number): number => view.getUint16(offset, littleEndian);
  const u32 = (offset: number): number => view.getUint32(offset, littleEndian);

  const [channels, sampleRate, bytesPerS, blockAlign, bits] = [u16(2), u32(4), u32(8), u16(12), u16(14)];
  let [tag, validBits] = [u16(0), bits];
  if (tag === TAG.extensible) {
    if (fmt.length < 28) throw bad(`${fmt.length} bytes`, '40 in an extensible header');
    // Big-endian writers disagree on which half of the GUID's first word holds the tag.
    tag = u16(24) || u16(26);
    if (u16(18) > 0 && u16(18) < bits) validBits = u16(18);
  }
  if (channels === 0) throw bad('0 channels', 'at least 1');
  if (channels > MAX_CHANNELS) throw bad(`${channels} channels`, `at most ${MAX_CHANNELS}`);
  if (sampleRate === 0 || sampleRate > MAX_RATE_HZ) {
    throw bad(`a sample rate of ${sampleRate} Hz`, `1 to ${MAX_RATE_HZ}`);
  }

  // The block size tells of padded samples, but is sometimes just wrong: believe it if the byte rate agrees.
  const packed = Math.ceil(bits / 8);
  const padded = blockAlign % channels === 0 && blockAlign > packed * channels;
  const bytes = padded && bytesPerS === sampleRate * blockAlign ? blockAlign / channels : packed;

  function encoding(): SampleEncoding {
    switch (tag) {
      case TAG.pcm:
        if (bits === 0 || bytes > 8) throw bad(`${bits}-bit PCM in ${bytes} bytes`, '1 to 64 bits');
        return pcm(validBits, bytes, littleEndian);
      case TAG.float:
        if (bytes !== 4 && bytes !== 8) throw bad(`${8 * bytes}-bit float`, '32 or 64 bits');
        return float(bytes, littleEndian);
      case TAG.aLaw:
        return A_LAW;
      case TAG.muLaw:
        return MU_LAW;
      default:
        throw bad(
          `the encoding ${COMPRESSED[tag] ?? `0x${tag.toString(16).padStart(4, '0')}`}`,
          'PCM, float, µ-law or A-law. Convert it first: ffmpeg -i <file> -c:a pcm_f32le <new file>',
        );
    }
  }
  return { sampleRate, channels, encoding: encoding() };
}

/** No header field tells 24 bits at the bottom of 32 from 24 at the top, but the first sound does. */
function isLowAligned(source: ByteSource, chunks: WavChunks, encoding: SampleEncoding): boolean {
  if (encoding.name !== PCM_24_LOW.name || encoding.bytes !== 4 || !chunks.littleEndian) return false;
  const blockBytes = 1 << 16;
  for (let done = 0; done < chunks.dataBytes; done += blockBytes) {
    const block = source.read(chunks.dataOffset + done, Math.min(blockBytes, chunks.dataBytes - done));
    if (block.some((byte, i) => i % 4 === 3 && byte !== 0 && byte !== 0xff)) return false;
    if (block.some((byte, i) => i % 4 === 0 && byte !== 0)) return true;
  }
  return false;
}
