import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readSofa } from '../../formats/sofa.js';
import { interpolatedHead } from '../../models/interpolated-head.js';
import { readScenario } from '../../sim/scenario/read.js';
import { keysAlong } from '../../sim/scene/motion.js';
import { trajectoryOf } from '../../sim/scene/trajectory.js';
import { sofaFile, spherical } from '../formats/sofa-fixtures.js';
import { describeWithData } from '../support/data.js';
import { gainDb, matchDb, powerDb } from '../support/signals.js';
import { KEMAR, sceneOf, simulated, wav } from '../support/simulate.js';

const RATE = 48000;
const QUIET = { type: 'open', micNoiseDb: -200 };
const tone = (hz) =>
  wav([Array.from({ length: RATE }, (_, n) => 0.1 * Math.sin((2 * Math.PI * hz * n) / RATE))]);

/** A source at the inner microphones: as it arrives if it is real, and as it is asked for if it is virtual. */
async function heard(source, rest = {}, files = {}, options = {}) {
  const controllers = [{ id: 'run', type: source.role === 'real' ? 'passive' : 'fixed' }];
  const scenario = { durationS: 0.6, headset: QUIET, sources: [source], controllers, ...rest };
  const { signals, runs } = await simulated(scenario, files, options);
  const delay = runs.run.targetDelaySamples ?? 0;
  return (signals.run.desired ?? signals.run.inner).map((samples) => samples.subarray(delay));
}

function itMoves(head) {
  describe.each([
    ['real', undefined],
    ['virtual', undefined],
    ['real', { rt60S: 0.08 }],
    ['virtual', { rt60S: 0.08 }],
  ])('a %s source in the room %j', (role, room) => {
    const setting = { listener: { head }, room };

    it('keeps a tone clean', async () => {
      const source = { role, signal: { file: 'tone.wav' }, azimuthDeg: -120, azimuthDegPerS: 360 };
      const [left] = await heard(source, setting, { 'tone.wav': tone(1000) });
      // Motion spreads a tone by a few hertz; a click reaches every frequency.
      const part = left.subarray(0.2 * RATE, 0.55 * RATE);
      const windowed = part.map((value, n) => value * Math.sin((Math.PI * n) / part.length) ** 4);
      const powerIn = (fromHz, toHz, stepHz) => {
        let sum = 0;
        for (let hz = fromHz; hz < toHz; hz += stepHz) sum += stepHz * 10 ** (gainDb(windowed, hz) / 10);
        return 10 * Math.log10(sum);
      };
      expect(powerIn(1500, 5000, 7) - powerIn(950, 1050, 1)).toBeLessThan(-60);
    });

    it('sounds the same when the head turns the other way instead', async () => {
      const moved = await heard(
        { role, azimuthDeg: 20, trajectory: [{ atS: 0.4, azimuthDeg: 80 }] },
        setting,
      );
      const listener = { head, rotation: [{ atS: 0.4, yawDeg: -60 }] };
      const turned = await heard({ role, azimuthDeg: 20 }, { room, listener }, {}, { maxBlockSamples: 37 });
      for (const ear of [0, 1]) expect(matchDb(turned[ear], moved[ear])).toBeGreaterThan(90);
      expect(powerDb(moved[0], 0.4 * RATE)).toBeGreaterThan(powerDb(moved[1], 0.4 * RATE) + 3);
    });

    it('equals the static source once it has come back', async () => {
      const trajectory = [
        { atS: 0.15, azimuthDeg: 100, elevationDeg: 20 },
        { atS: 0.3, azimuthDeg: 30, elevationDeg: 0 },
      ];
      const [moved] = await heard({ role, azimuthDeg: 30, trajectory }, setting);
      const [still] = await heard({ role, azimuthDeg: 30 }, setting);
      expect(matchDb(moved, still, 0.1 * RATE, 0.2 * RATE)).toBeLessThan(6);
      expect(matchDb(moved, still, 0.35 * RATE)).toBeGreaterThan(60);
    });
  });

  it.each(['real', 'virtual'])(
    'a %s source equals the static one in a direction that it passes',
    async (role) => {
      const [passing] = await heard({ role, azimuthDeg: 0, azimuthDegPerS: 100 }, { listener: { head } });
      const [still] = await heard({ role, azimuthDeg: 40 }, { listener: { head } });
      const around = (timeS) => matchDb(passing, still, timeS * RATE - 48, timeS * RATE + 48);
      expect(around(0.4)).toBeGreaterThan(30);
      expect(around(0.3)).toBeLessThan(10);
    },
  );
}

describe('around the modeled head', () => {
  itMoves({});

  it('holds kalman above 25 dB through a circle at 90° a second', async () => {
    const { curves, result } = await simulated(readFileSync('scenarios/moving-source.yaml', 'utf8'));
    const { timeS, db } = curves.get('kalman').learning;
    for (const levels of db) expect(Math.min(...levels.filter((_, k) => timeS[k] > 0.2))).toBeGreaterThan(25);
    expect(result.warnings).toEqual([]);
  });

  it('shifts a tone as Doppler says: at low frequencies an ear moves as if it were 1.5 radii out', async () => {
    const source = { role: 'real', signal: { file: 'tone.wav' }, azimuthDeg: -36, azimuthDegPerS: 120 };
    const [left, right] = await heard(source, {}, { 'tone.wav': tone(100) });
    const phaseAt = (x, timeS) => {
      const part = x.subarray(timeS * RATE - 240, timeS * RATE + 240);
      const sum = (f) => part.reduce((total, value, n) => total + value * f((2 * Math.PI * n) / 480), 0);
      return Math.atan2(sum(Math.cos), sum(Math.sin));
    };
    const lead = (timeS) => Math.asin(Math.sin(phaseAt(left, timeS) - phaseAt(right, timeS)));
    const expected = (2 * Math.PI * 100 * 3 * 0.0875 * 2 * Math.sin((24 * Math.PI) / 180)) / 343;
    expect((lead(0.5) - lead(0.1)) / expected).toBeCloseTo(1, 1);
  });

  it('keeps moving through the reseat of an insert', async () => {
    const source = { role: 'real', azimuthDegPerS: 200 };
    const headset = { type: 'insert', micNoiseDb: -200 };
    const [before] = await heard(source, { headset, events: [{ atS: 0.3, reseat: { leakRadiusMm: 0.3 } }] });
    const [after] = await heard(source, { headset: { ...headset, leakRadiusMm: 0.3 } });
    expect(matchDb(before, after, 0, 0.3 * RATE)).toBeLessThan(30);
    expect(matchDb(before, after, 0.31 * RATE)).toBeGreaterThan(70);
  });
});

describeWithData('around KEMAR', () => {
  itMoves(KEMAR);

  it('recovers left-out measurements, where a plain mean would comb', async () => {
    const sofa = await readSofa(new Uint8Array(readFileSync(KEMAR.sofa)), 'kemar');
    const ring = sofa.directions.flatMap((direction, k) =>
      direction.elevationDeg === 0 ? [{ direction, pair: sofa.response(k) }] : [],
    );
    const kept = ring.filter((_, k) => k % 2 === 0);
    const head = interpolatedHead(
      kept.map(({ direction }) => direction),
      (k) => ({ openEar: kept[k].pair, outer: kept[k].pair }),
    );
    // The half that the left ear faces; in the shadow, 10° is too coarse for any method.
    for (let k = 1; k < 36; k += 2)
      expect(matchDb(head(ring[k].direction).openEar[0], ring[k].pair[0])).toBeGreaterThan(18);
    const mean = ring[0].pair[0].map((value, n) => (value + ring[2].pair[0][n]) / 2);
    expect(matchDb(mean, ring[1].pair[0])).toBeLessThan(12);
  });
});

describe('between measured directions', () => {
  const pulseAt = (at) => Array.from({ length: 64 }, (_, n) => Math.exp(-(((n - at) / 1.5) ** 2)));

  it('moves a pulse, and leaves its spectrum alone', () => {
    const directions = Array.from({ length: 12 }, (_, k) => ({ azimuthDeg: 30 * k, elevationDeg: 0 }));
    const head = interpolatedHead(directions, (k) => {
      const pulse = Float32Array.from(pulseAt(30 + 12 * Math.sin((k * Math.PI) / 6)));
      return { openEar: [pulse, pulse], outer: [pulse, pulse] };
    });
    for (const azimuthDeg of [4, 15, 26, 100]) {
      const [blend] = head({ azimuthDeg, elevationDeg: 0 }).openEar;
      for (const hz of [1000, 4000, 12000]) expect(gainDb(blend, hz)).toBeCloseTo(gainDb(pulseAt(30), hz), 1);
      const center = blend.reduce((sum, value, n) => sum + n * value, 0) / blend.reduce((a, b) => a + b);
      expect(Math.abs(center - 30 - 12 * Math.sin((azimuthDeg * Math.PI) / 180))).toBeLessThan(0.7);
    }
  });

  const twoDirections = (attrs?) =>
    sofaFile(
      {
        'Data.IR': { shape: [2, 2, 64], data: [20, 20, 10, 30].flatMap(pulseAt) },
        SourcePosition: spherical([0, 0, 2], [90, 0, 2]),
      },
      attrs,
    );
  const moving = { sources: [{ azimuthDegPerS: 45 }], listener: { head: { sofa: 'a.sofa' } } };

  it('warns of a wide gap', async () => {
    const { warnings } = await sceneOf(moving, { 'a.sofa': await twoDirections() });
    expect(warnings).toContainEqual(
      expect.stringContaining('passes 45° from the nearest measurement in a.sofa'),
    );
  });

  it('refuses to blend rooms', async () => {
    const files = { 'a.sofa': await twoDirections({ SOFAConventions: 'SingleRoomDRIR' }) };
    await expect(sceneOf(moving, files)).rejects.toThrow(
      'listener.head.sofa: a.sofa holds room responses, which cannot be blended for motion',
    );
  });
});

describe('a trajectory', () => {
  it('joins waypoints, holds what they leave out, and adds steady turns', () => {
    const trajectory = [
      { atS: 1, azimuthDeg: 730 },
      { atS: 3, elevationDeg: 40 },
    ];
    const { at } = trajectoryOf({ azimuthDeg: 10, azimuthDegPerS: 2, trajectory }, { yawDegPerS: 6 });
    expect([0, 0.5, 2, 10].map((timeS) => Object.values(at(timeS)))).toEqual([
      [10, 0],
      [368, 0],
      [722, 20],
      [690, 40],
    ]);
  });

  it('works out each response once, and forgets old ones', () => {
    let calls = 0;
    const keys = keysAlong(trajectoryOf({ azimuthDegPerS: 90 }, {}), () => ({ call: calls++ }), RATE);
    for (let key = 0; key < 1000; key++) expect(keys.at(key)).toBe(keys.at(key));
    expect(calls).toBe(1000);
    expect(keys.at(0)).toEqual({ call: 1000 });
  });
});

it.each([
  [
    'sources: [{ trajectory: [{ atS: 1 }, { atS: 1 }] }]',
    'sources.0.trajectory.1.atS: found 1, expected a time after the waypoint before, at 1 s',
  ],
  [
    'sources: [{}]\nlistener: { rotation: [{ atS: 2, yawDeg: 0 }, { atS: 1, yawDeg: 9 }] }',
    'listener.rotation.1.atS: found 1, expected a time after the waypoint before, at 2 s',
  ],
  [
    'sources: [{ toInner: { file: a }, azimuthDegPerS: 9 }]',
    'sources.0.toInner: measured paths hold for one place',
  ],
  [
    'sources: [{ toInner: { file: a }, azimuthDegPerS: 0 }]\nlistener: { yawDegPerS: 9 }',
    'neither this source nor the head can move',
  ],
  [
    'sources: [{ distanceM: 2, trajectory: [{ atS: 0, azimuthDeg: 90 }] }]\nroom: { rt60S: 0.1 }',
    '2 m is outside the room, which ends after 1.78 m',
  ],
])('refuses %j', (text, message) => {
  expect(() => readScenario(text, 'mine.yaml')).toThrow(message);
});
