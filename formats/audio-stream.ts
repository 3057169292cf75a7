import { type Audio, COMPRESSED_FORMATS, notAudio } from './audio.js';
import { afterId3 } from './audio-tags.js';
import type { ByteSource } from './bytes.js';
import { parseWavHeader } from './wav-header.js';
import { decodeWavFrames, wav } from './wav.js';

const HEAD_BYTES = 4096;
const BLOCK_SAMPLES = 1 << 16;

/** As `decodeAudio`, but block by block, in constant memory. `warnings` is complete after the last block. */
export async function* streamAudio(
  source: ByteSource,
  name: string,
  warnings: string[],
): AsyncGenerator<Audio> {
  const head = source.read(0, HEAD_BYTES);
  if (wav.matches(head)) {
    const header = parseWavHeader(source, name);
    warnings.push(...header.warnings);
    const count = Math.ceil(BLOCK_SAMPLES / header.channels);
    for (let first = 0; first < header.frames; first += count) {
      yield {
        sampleRate: header.sampleRate,
        channels: decodeWavFrames(source, header, { first, count }, name),
      };
    }
    return;
  }
  // A tag with a picture is longer than the head.
  const untagged = source.read(afterId3(source), HEAD_BYTES);
  const format = COMPRESSED_FORMATS.find(({ matches }) => matches(untagged) || matches(head));
  if (!format) throw notAudio(head, name);
  yield* format.blocks(source, name, warnings);
}
