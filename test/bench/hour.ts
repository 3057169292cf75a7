import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Random } from '../../dsp/random.js';
import { musicLike } from '../../dsp/signals/music-like.js';
import { simulate } from '../../sim/simulate.js';
import { median } from '../support/signals.js';
import { sceneOf, wav } from '../support/simulate.js';
import { report } from './timing.js';

const [RATE, MINUTES, MUSIC_S] = [48000, 60, 40];
const MINUTE = 60 * RATE;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

/** Each minute is the same 40 s of music, then 20 s of digital silence. */
function program() {
  const clip = musicLike(new Random(1, 'music'), RATE);
  return new Float32Array(MINUTE).map((_, n) => (n < MUSIC_S * RATE ? clip[n % clip.length] / 20 : 0));
}

/** For each minute: the time that its music and its pause took, and the memory in use at its end. */
async function play(type, headset) {
  const scenario = {
    durationS: 60 * MINUTES,
    headset: { type: headset },
    room: { rt60S: 0.08 },
    sources: [
      { signal: { file: 'a.wav' } },
      { role: 'real', signal: { file: 'b.wav' }, levelDb: -50, azimuthDeg: 40 },
    ],
    controllers: [{ type }],
  };
  const music = program();
  // Other music in the room, which pauses at the same times.
  const other = music.slice();
  other.subarray(0, MUSIC_S * RATE).reverse();
  const scene = await sceneOf(scenario, { 'a.wav': wav([music]), 'b.wav': wav([other]) });
  const minutes = Array.from({ length: MINUTES }, () => ({ musicMs: 0, pauseMs: 0, wanted: 0, missed: 0 }));
  let last;
  const { result, curves } = await simulate(scene, {
    onBlock(_, { start, frames, desired, reproduced }) {
      const minute = minutes[Math.floor(start / MINUTE)];
      minute[start % MINUTE < MUSIC_S * RATE ? 'musicMs' : 'pauseMs'] +=
        performance.now() - (last ?? performance.now());
      for (let n = 0; desired && n < frames; n++) {
        minute.wanted += desired[0][n] ** 2;
        minute.missed += (desired[0][n] - reproduced[0][n]) ** 2;
      }
      if ((start % MINUTE) + frames >= MINUTE) {
        collect();
        const { heapUsed, external } = process.memoryUsage();
        minute.bytes = heapUsed + external;
      }
      last = performance.now();
    },
  });
  if (result.runs[0].status !== 'ok') throw new Error(JSON.stringify(result.runs[0]));
  const { targetError } = curves.get(type);
  const errorDbIn = (k) =>
    targetError
      ? median(targetError.db[0].filter((_, i) => Math.floor(targetError.timeS[i] / 60) === k))
      : 10 * Math.log10(minutes[k].missed / minutes[k].wanted);
  return minutes.map((minute, k) => ({ ...minute, errorDb: errorDbIn(k) }));
}

export async function hour() {
  for (const [type, headset] of [
    ['hybrid', 'open'],
    ['kalman', 'open'],
    ['in-ear', 'insert'],
  ]) {
    const minutes = await play(type, headset);
    const [early, late] = [minutes.slice(2, 12), minutes.slice(-10)];
    const of = (some, key) => median(some.map((minute) => minute[key]));
    const both = (key, scale = 1) =>
      [late, early].map((some) => (of(some, key) / scale).toFixed(2)).join(' against ');
    const quickest = (some) => Math.min(...some.map(({ musicMs }) => musicMs)) / MUSIC_S;
    const what = `An hour of ${type}`;
    report(
      `${what}: error late less early, in dB`,
      of(late, 'errorDb') - of(early, 'errorDb'),
      { max: 0.5 },
      `${both('errorDb')} dB`,
    );
    report(
      `${what}: time late over early`,
      quickest(late) / quickest(early),
      { max: 1.2 },
      `${quickest(late).toFixed(0)} against ${quickest(early).toFixed(0)} ms a second`,
    );
    const pause = of(minutes, 'pauseMs') / (60 - MUSIC_S) / (of(minutes, 'musicMs') / MUSIC_S);
    report(`${what}: time in a pause over that in music`, pause, { max: 1.2 }, '');
    report(
      `${what}: memory late over early`,
      of(late, 'bytes') / of(early, 'bytes'),
      { max: 1.02 },
      `${both('bytes', 2 ** 20)} MiB`,
    );
  }
}
