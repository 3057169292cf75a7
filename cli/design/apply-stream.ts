import { Convolver } from '../../dsp/kernels/convolver.js';
import { peak } from '../../dsp/samples.js';
import type { Audio } from '../../formats/audio.js';
import { InputError } from '../../formats/input-error.js';
import type { FilterAt } from './filter.js';

/** The earliest of the channels' peaks. One delay for all keeps the time difference between the ears. */
export function delayOf(responses: readonly Float32Array[]): number {
  const peaks = responses.flatMap((taps) => {
    const largest = peak(taps);
    return largest > 0 ? taps.findIndex((tap) => Math.abs(tap) === largest) : [];
  });
  return peaks.length > 0 ? Math.min(...peaks) : 0;
}

/** The blocks through the filter, and then its tail. With `trim`, as many frames as came in, without the delay. */
export async function* filtered(
  blocks: AsyncIterable<Audio>,
  filterAt: FilterAt,
  trim: boolean,
  name: string,
): AsyncGenerator<Audio> {
  let convolvers: Convolver[] = [];
  let [sampleRate, skip, tail] = [0, 0, 0];
  const run = (channels: readonly Float32Array[]): Audio => {
    const frames = channels[0].length;
    const from = Math.min(skip, frames);
    skip -= from;
    const outputs = convolvers.map((convolver, k) => {
      const output = new Float32Array(frames);
      convolver.process(channels[k % channels.length], output, frames);
      return output.subarray(from);
    });
    return { sampleRate, channels: outputs };
  };

  for await (const block of blocks) {
    if (convolvers.length === 0) {
      sampleRate = block.sampleRate;
      const responses = filterAt(sampleRate).channels;
      const counts = [block.channels.length, responses.length];
      if (counts[0] !== counts[1] && !counts.includes(1)) {
        throw new InputError(
          `${name}: found ${counts[0]} channels; expected 1, or ${counts[1]} as in the filter.`,
        );
      }
      convolvers = Array.from(
        { length: Math.max(...counts) },
        (_, k) => new Convolver(responses[k % counts[1]]),
      );
      skip = trim ? delayOf(responses) : 0;
      tail = trim ? skip : Math.max(...responses.map((taps) => taps.length)) - 1;
    }
    yield run(block.channels);
  }
  yield run([new Float32Array(tail)]);
}
