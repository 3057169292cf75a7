import { type AudioBlock, compressedFormat, runDecoder } from './audio-codec.js';
import { beforeTags } from './audio-tags.js';
import { type ByteSource, latin1, viewOf } from './bytes.js';
import { InputError } from './input-error.js';

const HEADER_BYTES = 27;
const LAST_PAGE = 4;

/** For each channel in WAV's order, its place in Vorbis's, which has the center second and the LFE last. */
const SURROUND: Readonly<Partial<Record<number, readonly number[]>>> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** RFC 3533: the checksum covers the page, with zeros in its own place. The decoder does not check it. */
function isIntact(page: Uint8Array): boolean {
  let crc = 0;
  for (let n = 0; n < page.length; n++) {
    crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ (n >= 22 && n < 26 ? 0 : page[n])];
  }
  return crc === viewOf(page).getInt32(22, true);
}

/** The whole pages of the Vorbis streams, which may follow each other, or lie among those of others. */
function* vorbisPages(source: ByteSource, name: string, warnings: string[]): Generator<Uint8Array> {
  const end = beforeTags(source);
  let serial: number | undefined;
  let at = 0;
  while (at + HEADER_BYTES <= end) {
    const head = source.read(at, HEADER_BYTES + 255);
    const isPage = latin1(head, 0, 4) === 'OggS';
    if (!isPage && serial === undefined) break;
    const body = HEADER_BYTES + head[26];
    const length = head.subarray(HEADER_BYTES, body).reduce((sum, size) => sum + size, body);
    if (isPage && at + length > source.size) break;
    const page = source.read(at, length);
    if (!isPage || !isIntact(page)) {
      throw new InputError(`${name}: the file is damaged; the Ogg page at byte ${at} fails its checksum.`);
    }
    at += length;
    const stream = viewOf(page).getUint32(14, true);
    if (latin1(page, body, 7) === '\x01vorbis') serial ??= stream;
    if (stream !== serial) continue;
    if (page[5] & LAST_PAGE) serial = undefined;
    yield page;
  }
  if (serial !== undefined) warnings.push(`${name}: the file is truncated; read it as far as byte ${at}.`);
  else if (at < end) warnings.push(`${name}: ignored ${end - at} bytes after the audio.`);
}

async function* blocks(source: ByteSource, name: string, warnings: string[]): AsyncGenerator<AudioBlock> {
  const { OggVorbisDecoder } = await import('@wasm-audio-decoders/ogg-vorbis');
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  const next = async (page?: Uint8Array): Promise<AudioBlock> => {
    const { sampleRate, channelData } = await runDecoder(name, () =>
      page ? decoder.decode(page) : decoder.flush(),
    );
    const channels = SURROUND[channelData.length]?.map((place) => channelData[place]) ?? channelData;
    return { sampleRate, channels, encoding: 'Vorbis' };
  };
  try {
    let open = false;
    for (const page of vorbisPages(source, name, warnings)) {
      yield await next(page);
      open = !(page[5] & LAST_PAGE);
      if (!open) yield await next();
    }
    if (open) yield await next();
  } finally {
    decoder.free();
  }
}

/** A page says how many frames of its stream have gone by. A recorded broadcast starts far from 0, so only the steps count. */
function declaredSamples(source: ByteSource, name: string): number {
  let [count, channels, before] = [0, 0, 0];
  for (const page of vorbisPages(source, name, [])) {
    const body = HEADER_BYTES + page[26];
    if (latin1(page, body, 7) === '\x01vorbis') [channels, before] = [page[body + 11] ?? 0, 0];
    const position = Number(viewOf(page).getBigInt64(6, true));
    if (position <= before) continue;
    if (before > 0) count += channels * (position - before);
    before = position;
  }
  return count;
}

export const oggVorbis = compressedFormat(
  'Ogg Vorbis',
  (bytes) => latin1(bytes, 0, 4) === 'OggS' && latin1(bytes, 0, 512).includes('\x01vorbis'),
  blocks,
  declaredSamples,
);
