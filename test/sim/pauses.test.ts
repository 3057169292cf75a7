import { expect, it, onTestFinished, vi } from 'vitest';
import { Random } from '../../dsp/random.js';
import { musicLike } from '../../dsp/signals/music-like.js';
import { simulate } from '../../sim/simulate.js';
import { median } from '../support/signals.js';
import { sceneOf, wav } from '../support/simulate.js';

const RATE = 32000;

/** Every float array that is made from now on. */
function watchArrays() {
  const made = [];
  for (const name of ['Float32Array', 'Float64Array']) {
    const construct = (Kind, args) => made[made.push(new Kind(...args)) - 1];
    vi.stubGlobal(name, new Proxy(globalThis[name], { construct }));
  }
  onTestFinished(() => void vi.unstubAllGlobals());
  return made;
}

function holdsDenormals(array) {
  const smallest = array.BYTES_PER_ELEMENT === 4 ? 2 ** -126 : 2 ** -1022;
  return array.some((value) => value !== 0 && Math.abs(value) < smallest);
}

// Counted and not timed: some processors slow down a hundredfold on denormals, and others not at all.
it.each([
  ['hybrid', 'open'],
  ['kalman', 'open'],
  ['hear-through', 'closed'],
  ['in-ear', 'insert'],
])('leaves %s without denormals after a long pause in a silent room', async (type, headset) => {
  const program = new Float32Array(12 * RATE);
  program.set(
    musicLike(new Random(1, 'music'), RATE)
      .subarray(0, RATE)
      .map((value) => value / 20),
  );
  const signal = { file: 'a.wav' };
  const scenario = {
    sampleRate: RATE,
    durationS: 12,
    headset: { type: headset, micNoiseDb: -200 },
    sources: [{ signal }, { role: 'real', signal, levelDb: -60 }],
    controllers: [{ type }],
  };
  const scene = await sceneOf(scenario, { 'a.wav': wav([program], RATE) });
  const arrays = watchArrays();
  const found = [];
  await simulate(scene, {
    onBlock(_, { start, frames }) {
      const passes = (timeS) => start <= timeS * RATE && timeS * RATE < start + frames;
      if (passes(0.9) || passes(11.9)) found.push(arrays.filter(holdsDenormals));
    },
  });
  // The kernels' records hold integers, which look like denormals all along, and so can half of a float64.
  const [inMusic, inPause] = found;
  const isHalves = ({ buffer, byteOffset, BYTES_PER_ELEMENT }) =>
    arrays.some(
      (other) =>
        other.BYTES_PER_ELEMENT > BYTES_PER_ELEMENT &&
        other.buffer === buffer &&
        other.byteOffset === byteOffset,
    );
  expect(inPause.filter((array) => !inMusic.includes(array) && !isHalves(array))).toEqual([]);
});

it("keeps the hybrid's error from rising on minutes of music", async () => {
  const scene = await sceneOf({
    durationS: 120,
    sources: [{ signal: 'music-like' }],
    controllers: [{ type: 'hybrid', stepSize: 0.5, realEstimate: 'none' }],
  });
  const { timeS, db } = (await simulate(scene)).curves.get('hybrid').learning;
  const attenuationDb = (fromS) => median(db[0].filter((_, k) => timeS[k] >= fromS && timeS[k] < fromS + 40));
  expect(attenuationDb(80)).toBeGreaterThan(attenuationDb(40));
});
