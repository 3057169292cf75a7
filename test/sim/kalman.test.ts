import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeWithData } from '../support/data.js';
import { LATENCIES, PROGRAMS, reseated, SEATING_PAIRS } from '../support/seatings.js';
import { gainDb, matchDb, noise } from '../support/signals.js';
import { dualMicHeadset, dualMicSource, MUSIC, simulated, wav } from '../support/simulate.js';

function between({ signals, scene }, fromS, toS) {
  const { reproduced, desired } = signals.kalman;
  const at = (timeS) => Math.round(timeS * scene.scenario.sampleRate);
  return matchDb(reproduced[0], desired[0], at(fromS), at(toS));
}

describe('the kalman controller', () => {
  it('is the default, and serves six sources from one estimate through a reseat', async () => {
    const sources = [0, 60, 120, 180, 240, 300].map((azimuthDeg) => ({ azimuthDeg, levelDb: -34 }));
    const { runs } = await simulated({
      sources,
      headset: { type: 'closed' },
      events: [{ atS: 0.5, reseat: true }],
    });
    expect(runs.kalman.targetDelaySamples).toBe(512 + 256);
    expect(runs.kalman.right.attenuationDb).toBeGreaterThan(30);
  });

  it.each([
    [8000, 1],
    [16000, 100],
    [96000, 3000],
  ])('works at %i Hz with a latency of %i', async (sampleRate, latencySamples) => {
    const { runs } = await simulated({
      sampleRate,
      latencySamples,
      sources: [{}],
      events: [{ atS: 0.5, reseat: true }],
    });
    expect(runs.kalman.left.attenuationDb).toBeGreaterThan(30);
  });

  it('holds still through a silence, even with noise outside', async () => {
    const program = noise(4 * 48000, 3).map((value, n) => (n < 24000 || n > 3.5 * 48000 ? 0.05 * value : 0));
    const sources = [{ signal: { file: 'x' } }, { role: 'real', signal: 'pink', azimuthDeg: 50 }];
    const events = [
      { atS: 1, start: 1 },
      { atS: 3, stop: 1 },
    ];
    const outcome = await simulated({ durationS: 4, sources, events }, { x: wav([program]) });
    expect(Math.abs(between(outcome, 3.55, 3.75) - between(outcome, 0.3, 0.5))).toBeLessThan(3);
    expect(outcome.runs.kalman.reseatsNoticedS).toEqual([]);
  });

  it('fades between filters, so a tone stays a tone through a reseat', async () => {
    const tone = Float32Array.from({ length: 48 }, (_, n) => 0.1 * Math.sin((2 * Math.PI * n) / 48));
    const headset = { type: 'measured', driverToInner: { file: 'one' } };
    const events = [{ atS: 0.5, reseat: { driverToInner: { file: 'half' } } }];
    const files = { x: wav([tone]), one: wav([[1]]), half: wav([[0.5]]) };
    const outcome = await simulated({ headset, events, sources: [{ signal: { file: 'x' } }] }, files);
    expect(between(outcome, 1.5, 2)).toBeGreaterThan(30);
    // This filter leaves nothing of a steady 1 kHz tone; a step of a tenth in its level would leave 0.01.
    const drive = outcome.signals.kalman.drive[0].subarray(9600);
    const rest = drive
      .subarray(2)
      .map((value, n) => value - 2 * Math.cos((2 * Math.PI) / 48) * drive[n + 1] + drive[n]);
    expect(rest.reduce((most, value) => Math.max(most, Math.abs(value)), 0)).toBeLessThan(1e-3);
  });

  it('boosts no more than maxBoostDb where the driver has a null', async () => {
    const scenario = {
      durationS: 0.25,
      headset: { type: 'measured', driverToInner: { file: 'null' } },
      sources: [{ signal: { file: 'click' }, toInner: { file: 'one' } }],
      controllers: [{ type: 'kalman', maxBoostDb: 12 }],
    };
    const files = {
      null: wav([[Math.SQRT1_2, 0, 0, Math.SQRT1_2]]),
      one: wav([[1]]),
      click: wav([new Float32Array(12000).with(0, 1)]),
    };
    const [drive] = (await simulated(scenario, files)).signals.kalman.drive;
    expect(Math.max(...Array.from({ length: 200 }, (_, k) => gainDb(drive, 7000 + 10 * k)))).toBeCloseTo(
      12,
      0,
    );
  });

  it('does not depend on the block size', async () => {
    const scenario = {
      durationS: 0.6,
      sources: [{}, { role: 'real', levelDb: -50 }],
      events: [{ atS: 0.2, reseat: true }],
    };
    const drive = async (maxBlockSamples) =>
      (await simulated(scenario, {}, { maxBlockSamples })).signals.kalman.drive[0];
    expect(matchDb(await drive(37), await drive(512))).toBeGreaterThan(55);
  });
});

describeWithData('kalman on a measured dual-microphone headset', () => {
  const on = (...sources) => simulated({ headset: dualMicHeadset, sources });

  it('reaches 30 dB by 0.2 s, and a mean of 35 dB over the eight azimuths', async () => {
    let sumDb = 0;
    for (let azimuth = 0; azimuth < 360; azimuth += 45) {
      const outcome = await on(dualMicSource('virtual', azimuth));
      expect(between(outcome, 0.1, 0.2)).toBeGreaterThan(30);
      sumDb += outcome.runs.kalman.left.attenuationDb;
    }
    expect(sumDb / 8).toBeGreaterThan(35);
  });

  it('reaches 32 dB on music, and 30 dB beside an equally loud real source', async () => {
    const music = { signal: MUSIC, levelDb: -26 };
    const reached = async (...sources) => (await on(...sources)).runs.kalman.left.attenuationDb;
    expect(await reached(dualMicSource('virtual', 45, music))).toBeGreaterThan(32);
    for (const virtual of [{}, music]) {
      for (const real of [{}, music]) {
        expect(
          await reached(dualMicSource('virtual', 45, virtual), dualMicSource('real', 90, real)),
        ).toBeGreaterThan(30);
      }
    }
  });
});

describeWithData('kalman with KEMAR and a measured headphone', () => {
  const pairsOf = (model, count) =>
    fc.sample(fc.constantFrom(...SEATING_PAIRS.filter((pair) => pair.model === model)), {
      seed: 1,
      numRuns: count,
    });

  it.each([...pairsOf('K601', 3), ...pairsOf('K271', 3)])('is back at 25 dB after %j', async (pair) => {
    const white = await simulated(reseated({ ...pair, signal: 'white', afterS: 0.5 }));
    expect(between(white, 1.4, 1.5)).toBeGreaterThan(25);
    expect(between(await simulated(reseated({ ...pair, signal: MUSIC })), 2, 2.5)).toBeGreaterThan(25);
    if (pair.model === 'K271') expect(white.runs.kalman.reseatsNoticedS).toEqual([expect.closeTo(1.1, 0.7)]);
  });

  it.each(['white', 'music-like', PROGRAMS.speech])(
    'does not take a sudden loud %j for a reseating',
    async (real) => {
      for (const signal of ['white', MUSIC]) {
        const scenario = reseated({ model: 'K601', from: 1, to: 1, signal });
        const sources = [...scenario.sources, { role: 'real', signal: real, levelDb: -10, azimuthDeg: -40 }];
        const outcome = await simulated({ ...scenario, sources, events: [{ atS: 1, start: 1 }] });
        expect(outcome.runs.kalman.reseatsNoticedS).toEqual([]);
        expect(between(outcome, 1, 2.5)).toBeGreaterThan(28);
      }
    },
  );

  it('holds over a sample of all seatings, programs and latencies', async () => {
    const cases = fc.tuple(
      fc.constantFrom(...SEATING_PAIRS),
      fc.constantFrom(...Object.values(PROGRAMS)),
      fc.constantFrom(...LATENCIES),
    );
    for (const [pair, signal, latencySamples] of fc.sample(cases, { seed: 2, numRuns: 16 })) {
      const { runs } = await simulated(reseated({ ...pair, signal, latencySamples }));
      expect([pair, runs.kalman.status]).toEqual([pair, 'ok']);
      expect(runs.kalman.left.attenuationDb).toBeGreaterThan(15);
    }
  });
});
