import { describe, expect, it } from 'vitest';
import { dataFile, describeWithData } from '../support/data.js';
import { gainDb, noise, powerDb } from '../support/signals.js';
import {
  dualMicHeadset,
  dualMicSource,
  KEMAR,
  MUSIC,
  sceneOf,
  seating,
  simulated,
  wav,
} from '../support/simulate.js';

const hybrid = (id, options = {}) => ({ type: 'hybrid', id, ...options });
const allFinite = ({ signals, result }) => {
  expect(
    Object.values(signals)
      .flatMap(Object.values)
      .flat()
      .every((signal) => signal.every(Number.isFinite)),
  ).toBe(true);
  expect(
    result.runs
      .flatMap(({ left, right }) => [...Object.values(left), ...Object.values(right)])
      .every(Number.isFinite),
  ).toBe(true);
};

describe('Case I', () => {
  it('finds the loss of a headset that halves the sound', async () => {
    const source = {
      role: 'real',
      toInner: { file: 'half' },
      toOuter: { file: 'one' },
      toOpenEar: { file: 'one' },
    };
    const { runs } = await simulated({ sources: [source] }, { half: wav([[0.5]]), one: wav([[1]]) });
    expect(runs.passive.left).toEqual({
      peakDb: 0,
      notchDb: 0,
      erbDb: 0,
      broadbandDb: 0,
      insertionLossLowDb: 6.0206,
      insertionLossHighDb: 6.0206,
      openEarRmsDb: 6.0206,
    });
    expect(runs.passive).not.toHaveProperty('targetDelaySamples');
  });
});

describe('Case II', () => {
  const controllers = [hybrid('hybrid'), { type: 'fixed' }];

  it('serves several virtual sources at once', async () => {
    const { runs } = await simulated({
      controllers,
      sources: [{ azimuthDeg: 40 }, { azimuthDeg: -100 }, { azimuthDeg: 180 }],
    });
    for (const ear of ['left', 'right'])
      for (const id of ['hybrid', 'fixed']) expect(runs[id][ear].attenuationDb).toBeGreaterThan(20);
  });

  it('adapts the same way to a program that is 50 dB quieter', async () => {
    const at = async (levelDb) =>
      (
        await simulated({
          controllers,
          durationS: 0.5,
          headset: { micNoiseDb: -180 },
          sources: [{ levelDb }],
        })
      ).runs.hybrid.left;
    expect((await at(-76)).attenuationDb).toBeCloseTo((await at(-26)).attenuationDb, 1);
  });

  it('recovers from a reseating that a fixed filter cannot see', async () => {
    const { runs, curves } = await simulated({
      controllers,
      durationS: 3,
      sources: [{}],
      events: [{ atS: 1, reseat: true }],
    });
    const [before, after] = [80, 120].map((step) => curves.get('fixed').learning.db[0][step]);
    expect(before - after).toBeGreaterThan(6);
    expect(runs.hybrid.left.attenuationDb - runs.fixed.left.attenuationDb).toBeGreaterThan(7);
  });

  it('converges with the printed update on the loop that the paper assumes', async () => {
    const { runs } = await simulated({
      latencySamples: 1,
      durationS: 1,
      sources: [{}],
      controllers: [hybrid('direct', { update: 'direct' })],
    });
    expect(runs.direct.left.attenuationDb).toBeGreaterThan(25);
  });

  it('takes its own leak out of the outer microphone', async () => {
    const controllers = [hybrid('online'), hybrid('none', { realEstimate: 'none' })];
    const { runs } = await simulated({
      headset: { leakDb: -10 },
      room: { rt60S: 0.08 },
      sources: [{}],
      controllers,
    });
    expect(runs.online.left.attenuationDb).toBeCloseTo(runs.none.left.attenuationDb, 0);
  });

  it('mutes a diverging run, says why, and leaves the others alone', async () => {
    const { runs, signals, result } = await simulated({
      sources: [{}],
      controllers: [hybrid('wild', { stepSize: 1.5 }), hybrid('calm')],
    });
    expect(runs.wild).toMatchObject({
      status: 'diverged',
      left: {},
      divergence: { cause: expect.stringContaining('lower stepSize') },
    });
    expect(runs.wild.left).toEqual({});
    expect(powerDb(signals.wild.drive[0], Math.ceil(runs.wild.divergence.atS * 48000))).toBe(-Infinity);
    expect(result.warnings[0]).toMatch(/^wild diverged at 0\.\d+ s/);
    expect(runs.calm.status).toBe('ok');
  });
});

describe('awkward programs', () => {
  const controllers = [
    hybrid('online'),
    hybrid('none', { realEstimate: 'none' }),
    hybrid('offline', { realEstimate: 'offline' }),
    { type: 'fixed' },
  ];
  const burst = noise(96000, 5).map((value) => 0.05 * value);
  const programs = {
    'leading zeros': burst.map((value, n) => (n < 30000 ? 0 : value)),
    'a fade-in from far below the noise': burst.map(
      (value, n) => value * Math.min(1, 10 ** (6 * (n / 40000 - 1))),
    ),
    'a long pause': burst.map((value, n) => (n > 20000 && n < 70000 ? 0 : value)),
    clipping: burst.map((value) => Math.max(-1, Math.min(1, 100 * value))),
  };

  it.each(Object.keys(programs))('run through %s beside a real source, on either side', async (name) => {
    for (const roles of [
      ['virtual', 'real'],
      ['real', 'virtual'],
    ]) {
      const sources = [
        { role: roles[0], signal: { file: 'x' }, levelDb: -30 },
        { role: roles[1], azimuthDeg: 40 },
      ];
      const outcome = await simulated({ controllers, sources }, { x: wav([programs[name]]) });
      allFinite(outcome);
      expect(outcome.result.runs.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok', 'ok']);
      expect(outcome.runs.online.left.attenuationDb).toBeGreaterThan(6);
    }
  });

  it('have no metrics, and say so, when they are silent', async () => {
    const outcome = await simulated(
      { controllers, sources: [{ signal: { file: 'x' }, levelDb: -20 }] },
      { x: wav([new Float32Array(100)]) },
    );
    allFinite(outcome);
    for (const run of outcome.result.runs) expect([run.status, run.left]).toEqual(['ok', {}]);
    expect(outcome.result.warnings).toContain('x is silent.');
  });

  it('do not blow up a dead driver', async () => {
    const headset = { type: 'measured', driverToInner: { file: 'x' } };
    const outcome = await simulated({ controllers, headset, sources: [{}] }, { x: wav([[1], [0]]) });
    allFinite(outcome);
    expect(outcome.runs.fixed.right.attenuationDb).toBe(0);
    expect(outcome.runs.fixed.left.attenuationDb).toBeGreaterThan(30);
    expect(outcome.result.warnings.join()).toContain('could not hear the right driver');
  });
});

describeWithData('on a measured dual-microphone headset', () => {
  const on = async (controllers, rest = {}) =>
    (
      await simulated({
        headset: dualMicHeadset,
        sources: [dualMicSource('virtual', 45)],
        controllers,
        ...rest,
      })
    ).runs;

  it('the hybrid reaches 17 dB at any latency, and beats both of its halves', async () => {
    const runs = await on([
      hybrid('hybrid'),
      { type: 'conventional' },
      { type: 'modified' },
      hybrid('direct', { update: 'direct' }),
    ]);
    const reachedDb = runs.hybrid.left.attenuationDb;
    expect(reachedDb).toBeGreaterThan(17);
    expect(reachedDb).toBeGreaterThan(
      Math.max(runs.conventional.left.attenuationDb, runs.modified.left.attenuationDb) + 2,
    );
    expect(runs.direct).toMatchObject({
      status: 'diverged',
      divergence: { cause: expect.stringContaining('update: direct') },
    });
    const late = await on([hybrid('hybrid')], { latencySamples: 2048 });
    expect(Math.abs(late.hybrid.left.attenuationDb - reachedDb)).toBeLessThan(1.5);
  });

  it('estimating the real source wins back 10 dB', async () => {
    const sources = [dualMicSource('virtual', 45), dualMicSource('real', 90)];
    const runs = await on(
      ['online', 'offline', 'none'].map((realEstimate) => hybrid(realEstimate, { realEstimate })),
      { sources },
    );
    const [online, offline, none] = Object.values(runs).map(({ left }) => left.attenuationDb);
    expect(online).toBeGreaterThan(Math.max(14.5, none + 10));
    expect(offline).toBeGreaterThan(none + 3);
  });
});

describeWithData('with a measured head', () => {
  it.each([44100, 48000])('KEMAR and a K601 play real music at %i Hz', async (sampleRate) => {
    const { runs, result } = await simulated({
      sampleRate,
      headset: { type: 'measured', ...seating('K601', 1) },
      listener: { head: KEMAR },
      sources: [{ signal: MUSIC, levelDb: -30, azimuthDeg: 30 }],
      controllers: [hybrid('hybrid'), { type: 'fixed' }],
    });
    for (const id of ['hybrid', 'fixed']) expect(runs[id].left.attenuationDb).toBeGreaterThan(10);
    expect(result.warnings.filter((warning) => warning.includes('resampled'))).toHaveLength(
      sampleRate === 48000 ? 3 : 0,
    );
  });

  it('a source on the left is louder in the left ear, with the same gain at either rate', async () => {
    const pathAt = async (sampleRate) =>
      (await sceneOf({ sampleRate, listener: { head: KEMAR }, sources: [{ azimuthDeg: 90 }] })).virtual[0]
        .stages[0].toOpenEar;
    const [native, resampled] = [await pathAt(44100), await pathAt(96000)];
    expect(powerDb(native[0]) - powerDb(native[1])).toBeGreaterThan(8);
    expect(gainDb(resampled[0], 2000, 96000)).toBeCloseTo(gainDb(native[0], 2000, 44100), 1);
  });

  it('a SOFA room and a SOFA headphone run, and a missing direction is named', async () => {
    const file = dataFile('headphones/FABIAN_HD800S_HpIRs.sofa');
    const { runs, result } = await simulated({
      sampleRate: 44100,
      headset: { type: 'measured', driverToInner: { file, measurement: 2 } },
      room: { sofa: dataFile('hrtf/3DTI_BRIR_medium_44100Hz.sofa') },
      sources: [{ azimuthDeg: 30 }],
      controllers: [{ type: 'fixed' }],
    });
    expect(runs.fixed.left.attenuationDb).toBeGreaterThan(15);
    expect(result.warnings.join()).toContain(
      'has no measurement near azimuth 30°, elevation 0°; using azimuth 0°',
    );
  });
});
