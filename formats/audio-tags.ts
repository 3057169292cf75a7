import { type ByteSource, latin1, viewOf } from './bytes.js';

/** The offset after any ID3v2 tags at `offset`. Taggers put them before FLAC as well as MP3. */
export function afterId3(source: ByteSource, offset = 0): number {
  for (;;) {
    const head = source.read(offset, 10);
    if (head.length < 10 || latin1(head, 0, 3) !== 'ID3' || head[3] > 4) return offset;
    const footer = head[5] & 0x10 ? 10 : 0;
    offset += 10 + head.subarray(6).reduce((size, byte) => 128 * size + (byte & 0x7f), 0) + footer;
  }
}

/** Where the audio ends: before any ID3v1, Lyrics3 and APE tags. */
export function beforeTags(source: ByteSource): number {
  let end = source.size;
  const last = (length: number): Uint8Array => source.read(Math.max(0, end - length), length);
  if (end >= 128 && latin1(last(128), 0, 3) === 'TAG') end -= 128;
  const lyrics = /^(\d{6})LYRICS200$/.exec(latin1(last(15), 0, 15));
  if (lyrics) end -= Number(lyrics[1]) + 15;
  const ape = last(32);
  if (ape.length === 32 && latin1(ape, 0, 8) === 'APETAGEX') {
    end -= viewOf(ape).getUint32(12, true) + (ape[23] & 0x80 ? 32 : 0);
  }
  return Math.max(0, end);
}
