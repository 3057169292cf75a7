import { latin1, viewOf, type ByteSource } from './bytes.js';
import { InputError } from './input-error.js';

export const WAV_SIGNATURE = /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s;

const CHUNK_NAME = /^[\w ][ -~]{3}$/;
const FMT_BYTES = 40;
const TRAILER_SEARCH_BYTES = 1 << 16;
/** Fewer stray bytes than this after the data are padding or a tag, not lost audio. */
const STRAY_BYTES = 256;

/** The two chunks that matter, wherever they are in the file. */
export interface WavChunks {
  readonly littleEndian: boolean;
  readonly fmt: Uint8Array;
  readonly dataOffset: number;
  /** What the file holds, which is less than `declaredBytes` if it was cut short. */
  readonly dataBytes: number;
  /** Absent if the writer never filled it in. */
  readonly declaredBytes?: number;
  /** Bytes after the data that belong to no chunk. */
  readonly strayBytes: number;
}

interface Chunk {
  readonly id: string;
  readonly offset: number;
  readonly size: number;
}

/** Writers to a pipe cannot go back for the length. They put a number near 2³¹ or 2³² there, or a larger one in RF64. */
function isPlaceholder(size: number): boolean {
  return (
    (size >= 0x7fff0000 && size <= 0x80000000) || (size >= 0xffff0000 && size < 2 ** 32) || size > 2 ** 53
  );
}

/** Walks the chunks. The RIFF header's own length is ignored: it is often wrong, and nothing needs it. */
export function findWavChunks(source: ByteSource, name: string): WavChunks {
  const littleEndian = latin1(source.read(0, 4), 0, 4) !== 'RIFX';

  function chunkAt(position: number): Chunk | undefined {
    const head = source.read(position, 8);
    if (head.length < 8 || !CHUNK_NAME.test(latin1(head, 0, 4))) return undefined;
    return { id: latin1(head, 0, 4), offset: position + 8, size: viewOf(head).getUint32(4, littleEndian) };
  }

  const fits = (chunk?: Chunk): chunk is Chunk => !!chunk && chunk.offset + chunk.size <= source.size;

  /** An odd chunk is followed by a pad byte, which some writers forget. */
  function after({ offset, size }: Chunk): number {
    const end = offset + size;
    if (size % 2 === 0) return end;
    const unpadded = chunkAt(end);
    const known = unpadded?.id === 'data' || unpadded?.id === 'fmt ';
    return known || (fits(unpadded) && !fits(chunkAt(end + 1))) ? end : end + 1;
  }

  function onlyChunksFrom(position: number): boolean {
    for (let chunk = chunkAt(position); fits(chunk); chunk = chunkAt(position)) position = after(chunk);
    return position >= source.size;
  }

  /** Data of unknown length runs to the end of the file, or to the tags that were appended to it. */
  function endOfOpenData(offset: number): number {
    if (onlyChunksFrom(offset)) return offset;
    const from = Math.max(offset, source.size - TRAILER_SEARCH_BYTES);
    const tail = new TextDecoder('latin1').decode(source.read(from, TRAILER_SEARCH_BYTES));
    const tags = [...tail.matchAll(/LIST|id3 |ID3 |cue /g)].map((match) => from + match.index);
    return tags.find(onlyChunksFrom) ?? source.size;
  }

  let fmt: Uint8Array | undefined;
  let data: Omit<WavChunks, 'fmt' | 'littleEndian'> | undefined;
  let size64: number | undefined;
  let position = 12;
  while (!fmt || !data) {
    const chunk = chunkAt(position);
    if (!chunk) {
      const found =
        position + 8 > source.size
          ? `the file ends at byte ${source.size}`
          : `byte ${position} starts no chunk`;
      throw new InputError(
        `${name}: ${found}; expected a "${fmt ? 'data' : 'fmt '}" chunk. The file is damaged or incomplete.`,
      );
    }
    const { id, offset } = chunk;
    let { size } = chunk;
    if (id === 'fmt ') fmt = source.read(offset, Math.min(size, FMT_BYTES));
    if (id === 'ds64' && size >= 16 && fits(chunk)) {
      size64 = Number(viewOf(source.read(offset, 16)).getBigUint64(8, true));
    }
    if (id === 'data' && !data) {
      if (size === 0xffffffff) size = size64 ?? size;
      const available = source.size - offset;
      if (size === 0 || (isPlaceholder(size) && size > available) || size === 0xffffffff) {
        size = endOfOpenData(offset) - offset;
        data = { dataOffset: offset, dataBytes: size, strayBytes: 0 };
      } else {
        const next = after({ id, offset, size });
        const tagged = fits(chunkAt(next)) || /^(ID3|TAG)/.test(latin1(source.read(next, 3), 0, 3));
        const strayBytes = !tagged && available - size >= STRAY_BYTES ? available - size : 0;
        data = { dataOffset: offset, dataBytes: Math.min(size, available), declaredBytes: size, strayBytes };
      }
    }
    position = after({ id, offset, size });
  }
  return { littleEndian, fmt, ...data };
}
