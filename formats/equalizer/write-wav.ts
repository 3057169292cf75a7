import { equalizerTaps } from '../../dsp/equalizer/impulse-response.js';
import { encodeWav } from '../wav-writer.js';
import type { EqualizerFormat } from './format.js';

/** A minimum-phase FIR in float32, with the preamp in it, for any convolver. */
export const wav: EqualizerFormat = {
  name: 'wav',
  suffix: '-eq.wav',
  write({ channels, sampleRate }) {
    const filters = channels.map((equalizer) => equalizerTaps(equalizer, sampleRate));
    const padded = filters.map((taps) => {
      const all = new Float32Array(Math.max(...filters.map(({ length }) => length)));
      all.set(taps);
      return all;
    });
    return encodeWav({ sampleRate, channels: padded });
  },
};
