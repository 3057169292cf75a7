import { describe, expect, it } from 'vitest';
import { readScenario } from '../../sim/scenario/read.js';
import { matchDb, noise, powerDb, responseAt } from '../support/signals.js';
import { sceneOf, simulated, wav } from '../support/simulate.js';

const RATE = 48000;

/** The first second of a source's signal, asked for in blocks of `frames`. */
function played({ start }, frames = RATE) {
  const [signal, samples] = [start(), new Float32Array(RATE)];
  for (let at = 0; at < RATE; at += frames) signal(samples.subarray(at, at + frames));
  return samples;
}

describe('start and stop', () => {
  const sources = [{ role: 'real' }, { role: 'real', name: 'talker', signal: 'pink' }];
  const events = [
    { atS: 0.8, start: 1 },
    { atS: 0.2, start: 'talker' },
    { atS: 0.5, stop: 'talker' },
  ];

  it('play a source from its beginning, pause it, and leave the others alone', async () => {
    const [always, timed] = [await sceneOf({ sources }), await sceneOf({ sources, events })];
    const [whole, parts] = [played(always.real[1]), played(timed.real[1])];
    expect(parts.subarray(0, 0.2 * RATE).some(Boolean)).toBe(false);
    expect(parts.subarray(0.21 * RATE, 0.5 * RATE)).toEqual(whole.subarray(0.01 * RATE, 0.3 * RATE));
    expect(parts.subarray(0.505 * RATE, 0.8 * RATE).some(Boolean)).toBe(false);
    expect(powerDb(parts, 0.81 * RATE)).toBeGreaterThan(-30);
    expect(played(timed.real[1], 37)).toEqual(parts);
    expect(played(timed.real[0])).toEqual(played(always.real[0]));
  });

  it('fade along a raised cosine of 5 ms', async () => {
    const scenario = {
      sources: [{ role: 'real', signal: { file: 'one.wav' } }],
      events: [{ atS: 0.1, stop: 0 }],
    };
    const samples = played((await sceneOf(scenario, { 'one.wav': wav([Array(100).fill(1)]) })).real[0]);
    const fade = Array.from({ length: 240 }, (_, n) => (1 + Math.cos((Math.PI * (n + 1)) / 240)) / 2);
    expect(samples[4799]).toBe(1);
    expect(matchDb(samples.subarray(4800), fade)).toBeGreaterThan(100);
  });
});

describe('a diffuse source', () => {
  const diffuse = { role: 'real', diffuse: true, levelDb: -30 };

  /** Terms of Rayleigh's series for a rigid sphere, (2m + 1)/|μ²h′ₘ|², by upward recurrence of jₘ and yₘ. */
  function modePowers(hz) {
    const mu = (2 * Math.PI * hz * 0.0875) / 343;
    let [below, here] = [
      [Math.cos(mu) / mu, Math.sin(mu) / mu],
      [Math.sin(mu) / mu, -Math.cos(mu) / mu],
    ];
    return Array.from({ length: 30 }, (_, m) => {
      const slope = Math.hypot(...below.map((value, k) => value - ((m + 1) / mu) * here[k]));
      [below, here] = [here, here.map((value, k) => ((2 * m + 1) / mu) * value - below[k])];
      return (2 * m + 1) / (mu * mu * slope) ** 2;
    });
  }

  it('has the level and the interaural coherence that theory gives for a sphere', async () => {
    const { signals } = await simulated({ sources: [diffuse], durationS: 8 });
    const frames = 1024;
    const hann = Array.from({ length: frames }, (_, n) => Math.sin((Math.PI * n) / frames) ** 2);
    for (const hz of [150, 300, 450, 700, 1200]) {
      let [power, cross, count] = [0, 0, 0];
      for (let at = 0; at + frames <= 8 * RATE; at += frames / 2, count++) {
        const [left, right] = signals.passive.outer.map((x) =>
          responseAt(
            hann.map((weight, n) => weight * x[at + n]),
            hz,
            RATE,
          ),
        );
        power += (10 ** (left.db / 10) + 10 ** (right.db / 10)) / 2;
        cross += 10 ** ((left.db + right.db) / 20) * Math.cos(left.phase - right.phase);
      }
      const modes = modePowers(hz);
      const total = modes.reduce((a, b) => a + b);
      const opposite = modes.reduce((sum, mode, m) => sum + (-1) ** m * mode, 0);
      const levelDb = 10 * Math.log10(power / count / (0.375 * frames));
      expect(Math.abs(levelDb - (-30 + 10 * Math.log10(total)))).toBeLessThan(0.6);
      expect(Math.abs(cross / power - opposite / total)).toBeLessThan(0.1);
    }
  });

  it('shares the level of a file among unrelated stretches of it', async () => {
    const scenario = { sources: [{ ...diffuse, signal: { file: 'a.wav' } }] };
    const { real } = await sceneOf(scenario, { 'a.wav': wav([noise(RATE).map((value) => value / 4)]) });
    const sum = real.map((wave) => played(wave)).reduce((a, b) => a.map((value, n) => value + b[n]));
    expect(Math.abs(powerDb(sum) + 30)).toBeLessThan(0.5);
  });
});

it.each([
  [
    'sources: [{ name: talker }, {}]\nevents: [{ atS: 1, start: taker }]',
    'events.0.start: there is no source "taker". Choose from talker, 1',
  ],
  ['sources: [{}]\nevents: [{ atS: 1, stop: 1 }]', 'events.0.stop: there is no source 1. Choose from 0'],
  ['sources: [{ diffuse: true }]', 'sources.0.diffuse: only a real source can be diffuse. Add role: real'],
  [
    'sources: [{ role: real, diffuse: true, azimuthDeg: 9 }]',
    'sources.0.azimuthDeg: a diffuse source comes from everywhere. Remove azimuthDeg',
  ],
  ['sources: [{ role: real, diffuse: true, signal: sweep }]', 'so it cannot be diffuse. Use pink'],
  [
    'sources: [{ toInner: { file: a } }]\ncontrollers: [{ type: fixed, hearThrough: true }]',
    'fixed calibrates the path from outer to inner microphone, and no source has toOuter',
  ],
])('refuses %j', (text, message) => {
  expect(() => readScenario(text, 'mine.yaml')).toThrow(message);
});
