import { type AudioBlock, compressedFormat, runDecoder } from './audio-codec.js';
import { afterId3, beforeTags } from './audio-tags.js';
import { type ByteSource, inMemory, latin1, viewOf } from './bytes.js';
import { InputError } from './input-error.js';

/** Small, because silence expands two thousand times. */
const CHUNK_BYTES = 8192;

/** The decoder is spared the metadata, in which a picture can pass for the start of a frame. */
function readMetadata(
  source: ByteSource,
  name: string,
): Record<'frames' | 'channels' | 'audioOffset', number> {
  const cut = new InputError(`${name}: the file is truncated or damaged; it ends within its FLAC header.`);
  let offset = afterId3(source) + 4;
  const info = source.read(offset + 4, 34);
  if (info.length < 34) throw cut;
  for (let last = false; !last;) {
    const head = source.read(offset, 4);
    if (head.length < 4) throw cut;
    last = head[0] >= 0x80;
    offset += 4 + (viewOf(head).getUint32(0) & 0xffffff);
  }
  const packed = viewOf(info).getUint32(10);
  const [rate, bits] = [packed >>> 12, ((packed >> 4) & 31) + 1];
  // The decoder sees only frames, whose headers cannot state other values.
  if (![8, 12, 16, 20, 24].includes(bits) || (rate > 65535 && (rate % 10 !== 0 || rate > 655350))) {
    throw new InputError(
      `${name}: found ${bits}-bit FLAC at ${rate} Hz; expected 8, 12, 16, 20 or 24 bits at a common rate. Convert it first: flac -d <file>`,
    );
  }
  const frames = (info[13] & 15) * 2 ** 32 + viewOf(info).getUint32(14);
  return { frames, channels: ((packed >> 9) & 7) + 1, audioOffset: offset };
}

/** The decoder divides by 2ⁿ − 1, where WAV readers divide by 2ⁿ. Rounding recovers the integers. */
function rescale(samples: Float32Array, bits: number): void {
  const scale = 2 ** (bits - 1);
  for (let n = 0; n < samples.length; n++) samples[n] = Math.floor(samples[n] * (scale - 1) + 0.5) / scale;
}

async function* blocks(source: ByteSource, name: string, warnings: string[]): AsyncGenerator<AudioBlock> {
  const { frames: declared, audioOffset } = readMetadata(source, name);
  const end = beforeTags(source);
  const { FLACDecoder } = await import('@wasm-audio-decoders/flac');
  const decoder = new FLACDecoder();
  await decoder.ready;
  let frames = 0;
  try {
    for (let at = audioOffset; audioOffset + 4 <= end && at < end + CHUNK_BYTES; at += CHUNK_BYTES) {
      const bytes = at < end ? source.read(at, Math.min(CHUNK_BYTES, end - at)) : undefined;
      const decoded = await runDecoder(name, () => (bytes ? decoder.decode(bytes) : decoder.flush()));
      const { channelData: channels, sampleRate, bitDepth: bits } = decoded;
      for (const samples of channels) rescale(samples, bits);
      frames += decoded.samplesDecoded;
      yield { sampleRate, channels, bits, encoding: `${bits}-bit FLAC` };
    }
  } finally {
    decoder.free();
  }
  if (declared === 0) warnings.push(`${name}: declares no length, so lost parts would go unnoticed.`);
  else if (frames !== declared) {
    warnings.push(
      `${name}: the file is truncated or damaged; read ${frames} of the ${declared} frames it declares.`,
    );
  }
}

export const flac = compressedFormat(
  'FLAC',
  (bytes) => latin1(bytes, afterId3(inMemory(bytes)), 4) === 'fLaC',
  blocks,
  (source, name) => {
    const { frames, channels } = readMetadata(source, name);
    return frames * channels;
  },
);
