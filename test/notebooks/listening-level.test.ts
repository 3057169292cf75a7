import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Stereo } from '../../dsp/stereo.js';
import { levelForListening } from '../../notebooks/page/listening-level.js';
import { clip, tone } from './sample-run.js';

const level = (...clips: Stereo[]) => levelForListening(clips.map((channels) => clip('', channels)));
const rmsDb = (x: Float32Array) => 10 * Math.log10(x.reduce((sum, v) => sum + v * v, 0) / x.length);

describe('the listening level', () => {
  it('keeps the differences between clips, and states the gain it used', () => {
    const { clips, gainDb } = level(tone(500, 0.01), tone(500, 0.02), tone(500, 0.001));
    const [reference, louder, quieter] = clips.map(({ channels }) => rmsDb(channels[0]));
    expect(louder).toBeCloseTo(-15, 2);
    expect(louder - reference).toBeCloseTo(6.02, 2);
    expect(quieter - reference).toBeCloseTo(-20, 2);
    expect(reference - gainDb).toBeCloseTo(-43.01, 2);
    expect(clips.map(({ limited }) => limited)).toEqual([false, false, false]);
  });

  it('holds a blow-up down to the others, and changes neither them nor the sound before it', () => {
    const diverging = tone(500, 0.005);
    diverging[0].set(tone(500, 1e30, 1)[0], 48000);
    const [desired, diverged] = level(tone(500, 0.01), diverging).clips;
    expect(rmsDb(desired.channels[0])).toBeCloseTo(-15, 2);
    expect(rmsDb(diverged.channels[0].subarray(0, 43200))).toBeCloseTo(-21.02, 2);
    expect(rmsDb(diverged.channels[0].subarray(48000))).toBeCloseTo(-15, 2);
    expect([desired.limited, diverged.limited]).toEqual([false, true]);
  });

  it('takes its reference from the next clip when the first is silent', () => {
    const [silent, heard] = level(tone(500, 0), tone(500, 0.01)).clips;
    expect(silent.channels[0].every((sample) => sample === 0)).toBe(true);
    expect(rmsDb(heard.channels[0])).toBeCloseTo(-15, 2);
    expect(heard.limited).toBe(false);
  });

  it('stays 2.9 dB below full scale for any samples, infinities and NaN too', () => {
    const samples = fc.float32Array({ minLength: 1, maxLength: 60 });
    fc.assert(
      fc.property(fc.array(samples, { minLength: 1, maxLength: 4 }), (lists) => {
        const { clips } = levelForListening(lists.map((x) => clip('', [x, x.toReversed()], 2000)));
        return clips.every(({ channels }) => channels.every((x) => x.every((v) => Math.abs(v) < 0.716)));
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
