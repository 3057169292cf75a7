import { type AudioBlock, compressedFormat, runDecoder } from './audio-codec.js';
import { afterId3, beforeTags } from './audio-tags.js';
import { type ByteSource, inMemory, latin1, viewOf } from './bytes.js';

const KBIT_PER_S = {
  layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};

interface Header {
  readonly bytes: number;
  readonly samples: number;
  readonly sampleRate: number;
  readonly channels: number;
  readonly layer: number;
}

/** A frame header of MPEG-1, 2 or 2.5, layer II or III. */
function headerOf([sync, kind, rates, mode]: Uint8Array): Header | undefined {
  const [version, layer] = [(kind >> 3) & 3, 4 - ((kind >> 1) & 3)];
  if (sync !== 0xff || !(kind >= 0xe0) || (layer !== 2 && layer !== 3)) return undefined;
  const sampleRate = [44100, 48000, 32000][(rates >> 2) & 3] / [4, NaN, 2, 1][version];
  const kbitPerS = KBIT_PER_S[version === 3 ? (`layer${layer}` as const) : 'lowRates'][rates >> 4];
  if (!sampleRate || !kbitPerS) return undefined;
  const samples = layer === 3 && version !== 3 ? 576 : 1152;
  const bytes = Math.floor((125 * samples * kbitPerS) / sampleRate) + ((rates >> 1) & 1);
  return { bytes, samples, sampleRate, layer, channels: mode >> 6 === 3 ? 1 : 2 };
}

/** The frames after this one, if it is an encoder's Xing or Info frame that counts them. */
function declaredFrames(frame: Uint8Array): number | undefined {
  const at = latin1(frame, 0, 42).search(/Xing|Info/);
  return at > 0 && at + 12 <= frame.length && frame[at + 7] & 1 ? viewOf(frame).getUint32(at + 8) : undefined;
}

/** Finds the frames, because the decoder passes over damage in silence and never says that a file is mono. */
function* framesOf(source: ByteSource, name: string, warnings: string[]): Generator<[Header, Uint8Array]> {
  const end = beforeTags(source);
  let [count, skipped, firstSkipped, inStep, cut] = [0, 0, 0, false, false];
  let declared: number | undefined;
  for (let at = afterId3(source); at < end; at = afterId3(source, at)) {
    const head = source.read(at, 4);
    const header = headerOf(head);
    const next = at + (header?.bytes ?? 0);
    if (inStep && header && next > end) {
      cut = true;
      break;
    }
    // Other bytes can look like one header, but hardly like two in a row.
    inStep &&= !!header;
    inStep ||= !!header && (next === end || headerOf(source.read(next, 4))?.sampleRate === header.sampleRate);
    if (header && inStep) {
      const frame = source.read(at, header.bytes);
      if (count++ === 0) declared = declaredFrames(frame);
      yield [header, frame];
      at = next;
    } else {
      // Zeros before the first frame are a tag's padding.
      if ((count > 0 || head[0] !== 0) && skipped++ === 0) firstSkipped = at;
      at++;
    }
  }
  if (skipped > 0) {
    warnings.push(
      `${name}: the file may be damaged; skipped ${skipped} bytes that are not audio, from byte ${firstSkipped}.`,
    );
  }
  if (cut || count < (declared ?? 0))
    warnings.push(`${name}: the file is truncated; read it as far as it goes.`);
}

async function* blocks(source: ByteSource, name: string, warnings: string[]): AsyncGenerator<AudioBlock> {
  const { MPEGDecoder } = await import('mpg123-decoder');
  const decoder = new MPEGDecoder();
  await decoder.ready;
  try {
    for (const [{ sampleRate, channels, layer }, frame] of framesOf(source, name, warnings)) {
      const { channelData } = await runDecoder(name, () => decoder.decode(frame));
      yield { sampleRate, channels: channelData.slice(0, channels), encoding: `MPEG layer ${layer}` };
    }
  } finally {
    decoder.free();
  }
}

function matches(bytes: Uint8Array): boolean {
  if (afterId3(inMemory(bytes)) > 0) return true;
  const start = bytes.subarray(0, 4096).findIndex((byte) => byte !== 0);
  return start >= 0 && !!headerOf(bytes.subarray(start, start + 4));
}

function declaredSamples(source: ByteSource, name: string): number {
  let count = 0;
  for (const [{ samples, channels }] of framesOf(source, name, [])) count += samples * channels;
  return count;
}

export const mp3 = compressedFormat('MP3', matches, blocks, declaredSamples);
