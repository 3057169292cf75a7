import { describe, expect, it } from 'vitest';
import { colorationOf } from '../../dsp/metrics/coloration.js';
import { convolve } from '../../dsp/spectrum.js';
import { colorationMeter } from '../../sim/meters/coloration.js';
import { noise } from '../support/signals.js';
import { simulated } from '../support/simulate.js';

const RATE = 48000;
/** An impulse and a ringing at 3 kHz, 75 Hz wide. */
const RINGING = Float32Array.from(
  { length: 2000 },
  (_, n) => +(n === 0) + 0.02 * 0.995 ** n * Math.cos((2 * Math.PI * 3000 * n) / RATE),
);

function metered(reference, heard) {
  const meter = colorationMeter(({ desired, reproduced }) => [desired, reproduced], reference.length, RATE);
  for (let start = 0; start < reference.length; start += 700) {
    const [desired, reproduced] = [reference, heard].map((all) =>
      [0, 1].map(() => all.subarray(start, start + 700)),
    );
    meter.add({ start, frames: desired[0].length, desired, reproduced });
  }
  return meter.read().metrics[0];
}

describe("a run's coloration", () => {
  const program = noise(2 * RATE);

  it('is that of the filter between the signals in the last quarter', () => {
    const score = metered(program, convolve(program, RINGING).fill(0, 0, 1.5 * RATE));
    const expected = colorationOf(RINGING, RATE, [100, 16000]);
    expect(expected.peakDb).toBeGreaterThan(0.2);
    for (const name in expected) expect(Math.abs(score[name] - expected[name])).toBeLessThan(0.05);
  });

  it('is absent for a tone, for silence and for a short run', () => {
    const tone = program.map((_, n) => Math.sin(n / 7));
    const short = program.subarray(0, 0.8 * RATE);
    expect(metered(tone, tone)).toEqual({});
    expect(metered(program, new Float32Array(program.length))).toEqual({});
    expect(metered(short, short)).toEqual({});
  });

  it('is low where the job is done, and high behind a passive cup', async () => {
    const { result } = await simulated({
      durationS: 1,
      headset: { type: 'closed' },
      sources: [{ role: 'virtual' }, { role: 'real', levelDb: -50 }],
      controllers: [{ type: 'passive' }, { type: 'hear-through' }, { type: 'kalman' }],
    });
    const [passive, through, player] = result.runs.map(({ left }) => left.erbDb);
    expect(passive).toBeGreaterThan(3);
    expect(through).toBeLessThan(1);
    expect(player).toBeLessThan(1);
  });

  it('holds an in-ear equalizer against its target, not against flat', async () => {
    const { result } = await simulated(
      {
        durationS: 2,
        headset: { type: 'insert' },
        sources: [{}],
        controllers: [{ type: 'in-ear', target: { file: 'tilt.csv' } }],
      },
      { 'tilt.csv': new TextEncoder().encode('20,12\n100,8\n1000,0\n10000,-8\n20000,-10\n') },
    );
    expect(result.runs[0].left.erbDb).toBeLessThan(1);
  });
});
