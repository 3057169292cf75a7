import { dbToGain } from '../decibels.js';
import type { Random } from '../random.js';
import { energy } from '../samples.js';
import type { Signal } from './signal.js';

export function whiteNoise(levelDb: number, random: Random): Signal {
  const gain = dbToGain(levelDb);
  return (block) => {
    random.addNoise(block.fill(0), gain);
  };
}

/** A pole every two octaves from 20 Hz, each with a zero an octave above: −3 dB an octave on average. */
function pinkingFilter(sampleRate: number): (block: Float32Array) => void {
  const rootAt = (hz: number): number => Math.exp((-2 * Math.PI * hz) / sampleRate);
  const sections: { pole: number; zero: number; state: number }[] = [];
  for (let hz = 20; hz < sampleRate; hz *= 4)
    sections.push({ pole: rootAt(hz), zero: rootAt(2 * hz), state: 0 });
  return (block) => {
    for (const section of sections) {
      const { pole, zero } = section;
      let { state } = section;
      for (let n = 0; n < block.length; n++) {
        const output = block[n] + state;
        state = pole * output - zero * block[n];
        block[n] = output;
      }
      section.state = state;
    }
  };
}

export function pinkNoise(levelDb: number, random: Random, sampleRate: number): Signal {
  const response = new Float32Array(Math.round(sampleRate / 10));
  response[0] = 1;
  pinkingFilter(sampleRate)(response);
  const white = whiteNoise(levelDb - 10 * Math.log10(energy(response)), random);
  const filter = pinkingFilter(sampleRate);
  return (block) => {
    white(block);
    filter(block);
  };
}
