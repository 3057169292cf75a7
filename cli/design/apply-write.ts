import type { Audio } from '../../formats/audio.js';
import { InputError } from '../../formats/input-error.js';
import { interleave, wavHeader, wavPadding, type WavShape } from '../../formats/wav-writer.js';
import { OutputFile } from '../../sim/node/write-file.js';

export interface Destination {
  readonly path: string;
  readonly inputs: readonly string[];
  readonly shape: WavShape;
  /** 32 is float. */
  readonly bits: 16 | 24 | 32;
}

/** Writes the blocks, scaled in place by `gain`. Returns how many samples then lie beyond full scale. */
export async function writeScaled(
  blocks: AsyncIterable<Audio>,
  gain: number,
  { path, inputs, shape, bits }: Destination,
): Promise<number> {
  const encoding = bits === 32 ? 'float32' : (`pcm${bits}` as const);
  const file = new OutputFile(path, inputs);
  try {
    let [frames, clipped] = [0, 0];
    file.append(wavHeader(shape, encoding));
    for await (const { channels } of blocks) {
      for (const samples of channels) {
        for (let n = 0; n < samples.length; n++) {
          samples[n] *= gain;
          if (Math.abs(samples[n]) > 1) clipped++;
        }
      }
      frames += channels[0].length;
      file.append(interleave(channels, encoding));
    }
    if (frames !== shape.frames) throw new InputError(`${path}: not written; its input changed meanwhile.`);
    file.append(wavPadding(shape, encoding));
    file.commit();
    return clipped;
  } finally {
    file.discard();
  }
}
