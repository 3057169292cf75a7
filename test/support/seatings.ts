import { dataFile } from './data-folder.js';
import { KEMAR, MUSIC, seating } from './simulate.js';

export const PROGRAMS = { music: MUSIC, speech: { file: dataFile('audio/speech-198.wav') } };
export const LATENCIES = [64, 256, 2048];

/** KEMAR with a measured headphone that goes from one seating to another. */
export function reseated({ model, from, to, signal, atS = 1, afterS = 1.5, latencySamples = 512 }) {
  return {
    sampleRate: 44100,
    durationS: atS + afterS,
    latencySamples,
    listener: { head: KEMAR },
    headset: { type: 'measured', ...seating(model, from) },
    sources: [{ signal, levelDb: -26, azimuthDeg: 30 }],
    controllers: [{ type: 'kalman' }],
    events: [{ atS, reseat: seating(model, to) }],
  };
}

const PASSES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** Every ordered pair of seatings of each headphone. */
export const SEATING_PAIRS = ['HD600', 'K601', 'K271'].flatMap((model) =>
  PASSES.flatMap((from) => PASSES.filter((to) => to !== from).map((to) => ({ model, from, to }))),
);
