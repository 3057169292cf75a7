import {
  interleavePcm,
  MAX_PCM_BYTES,
  type PcmBits,
  pcmBytes,
  pcmWavHeader,
} from '../../formats/audio-pcm.js';
import type { Audio } from '../../formats/audio.js';
import { InputError } from '../../formats/input-error.js';
import { floatWavHeader, interleaveFloat32, type WavShape } from '../../formats/wav-writer.js';
import { OutputFile } from '../../sim/node/write-file.js';

export interface Destination {
  readonly path: string;
  readonly inputs: readonly string[];
  readonly shape: WavShape;
  /** 32 is float. */
  readonly bits: PcmBits | 32;
}

/** Writes the blocks, scaled in place by `gain`. Returns how many samples then lie beyond full scale. */
export async function writeScaled(
  blocks: AsyncIterable<Audio>,
  gain: number,
  { path, inputs, shape, bits }: Destination,
): Promise<number> {
  const integerBytes = bits === 32 ? 0 : pcmBytes(shape, bits);
  if (integerBytes > MAX_PCM_BYTES) {
    throw new InputError(`${path}: would be over 4 GiB, which only float files can be. Leave out --bits.`);
  }
  const file = new OutputFile(path, inputs);
  try {
    let [frames, clipped] = [0, 0];
    file.append(bits === 32 ? floatWavHeader(shape) : pcmWavHeader(shape, bits));
    for await (const { channels } of blocks) {
      for (const samples of channels) {
        for (let n = 0; n < samples.length; n++) {
          samples[n] *= gain;
          if (Math.abs(samples[n]) > 1) clipped++;
        }
      }
      frames += channels[0].length;
      file.append(bits === 32 ? interleaveFloat32(channels) : interleavePcm(channels, bits));
    }
    if (frames !== shape.frames) throw new InputError(`${path}: not written; its input changed meanwhile.`);
    file.append(new Uint8Array(integerBytes % 2));
    file.commit();
    return clipped;
  } finally {
    file.discard();
  }
}
