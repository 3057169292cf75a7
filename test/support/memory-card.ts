import { convolve } from '../../dsp/spectrum.js';
import { UnavailableError } from '../../sim/unavailable-error.js';
import { noise } from './signals.js';

/**
 * A card without a device, for takes whose outputs do not depend on its inputs: it asks for a whole take's output
 * first, and then plays the take again with what the microphones would have heard.
 *
 * `paths` are `{ from, to, taps }` between channels from 1. `speaker` bends each output sample, `spoil(inputs, take)`
 * may change a take's inputs, and may return its health. The device stops at take `diesAt`; takes count from 1.
 */
export function memoryCard({
  paths,
  delay = 700,
  noiseDb = -90,
  sampleRate = 48000,
  speaker = (x) => x,
  spoil,
  diesAt,
}) {
  const [blockSamples, channels] = [256, 8];
  const stop = new AbortController();
  const card = {
    name: 'memory',
    sampleRate,
    blockSamples,
    streamFrames: 0,
    stopped: stop.signal,
    takes: 0,
    peak: 0,
  };
  card.close = async () => stop.abort(new UnavailableError('The device stopped.'));
  card.play = async (totalFrames, onBlock) => {
    if (++card.takes === diesAt) await card.close();
    stop.signal.throwIfAborted();
    const frames = Math.ceil(totalFrames / blockSamples) * blockSamples;
    const silence = () => Array.from({ length: channels }, () => new Float32Array(frames));
    const run = (inputs) => {
      const outputs = silence();
      for (let start = 0; start < frames; start += blockSamples) {
        const blocks = (signals) => signals.map((samples) => samples.subarray(start, start + blockSamples));
        onBlock(blocks(inputs), blocks(outputs), start);
      }
      return outputs;
    };
    const outputs = run(silence());
    for (const samples of outputs)
      for (const value of samples) card.peak = Math.max(card.peak, Math.abs(value));
    const gain = 10 ** (noiseDb / 20);
    const inputs = outputs.map((_, k) => noise(frames, 10 * card.takes + k).map((value) => gain * value));
    for (const { from, to, taps } of paths) {
      const sound = convolve(outputs[from - 1].map(speaker), taps);
      for (let n = delay; n < frames; n++) inputs[to - 1][n] += sound[n - delay];
    }
    const health = spoil?.(inputs, card.takes);
    run(inputs);
    return { framesDone: frames, dropouts: 0, limitedSamples: 0, clippedInputs: [], ...health };
  };
  return card;
}
