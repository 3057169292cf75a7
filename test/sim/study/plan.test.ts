import { describe, expect, it } from 'vitest';
import { InputError } from '../../../formats/input-error.js';
import { scenarioJsonSchema } from '../../../sim/scenario/json-schema.js';
import { readScenario } from '../../../sim/scenario/read.js';
import { FILE_KEYS } from '../../../sim/study/named-files.js';
import { StudyPlan } from '../../../sim/study/plan.js';
import { prepareStudy } from '../../../sim/study/prepare.js';
import { wav } from '../../support/simulate.js';

const N = 3000;
const AZIMUTH = 'sources.0.azimuthDeg';

const planOf = (vary, rest = {}) =>
  new StudyPlan(readScenario({ sources: [{}], vary, ...rest }, 'test.yaml'));
const scenarios = (plan, count) => Array.from({ length: count }, (_, k) => plan.trial(k + 1).scenario);
const azimuths = (variation, count = N) =>
  scenarios(planOf({ [AZIMUTH]: variation }), count).map(({ sources }) => sources[0].azimuthDeg);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;

/** Kolmogorov and Smirnov's test, which a true sample fails once in a thousand. */
function expectToFollow(values, cdf) {
  const sorted = values.toSorted((a, b) => a - b);
  const gap = Math.max(...sorted.map((value, k) => Math.abs(cdf(value) - (k + 0.5) / values.length)));
  expect(gap).toBeLessThan(1.95 / Math.sqrt(values.length));
}

/** The distribution function of a normal density between two limits, by the midpoint rule. */
function normalBetween(mean, sd, low, high) {
  const area = (to) => {
    let sum = 0;
    for (let k = 0.5; k < 400; k++) sum += Math.exp(-(((low + ((to - low) * k) / 400 - mean) / sd) ** 2) / 2);
    return sum * (to - low);
  };
  const whole = area(high);
  return (value) => area(value) / whole;
}

describe('draws', () => {
  it.each([
    [{ normal: { mean: 10, sd: 20 } }, normalBetween(10, 20, -150, 170)],
    [{ normal: [10, 20], min: 0, max: 50 }, normalBetween(10, 20, 0, 50)],
    [{ normal: { mean: 0, sd: 10 }, max: -80 }, normalBetween(0, 10, -100, -80)],
    [{ uniform: { min: -30, max: 90 } }, (x) => (x + 30) / 120],
    [{ uniform: [-30, 90], min: 0 }, (x) => x / 90],
    [{ logUniform: { min: 1, max: 100 } }, (x) => Math.log10(x) / 2],
    [{ 'log-uniform': [1, 100], max: 10 }, Math.log10],
  ])('follow %j', (variation, cdf) => expectToFollow(azimuths(variation), cdf));

  it('give each whole number, the end ones too, an equal share', () => {
    const drawn = scenarios(planOf({ latencySamples: { uniform: [1, 3] } }), N).map((s) => s.latencySamples);
    for (const value of [1, 2, 3])
      expect(Math.abs(mean(drawn.map((x) => +(x === value))) - 1 / 3)).toBeLessThan(0.03);
  });

  it('choose among sections, and null removes one', () => {
    const plan = planOf({ room: { choice: [null, { rt60S: 0.1 }] } }, { room: { rt60S: 2 } });
    const times = scenarios(plan, 400).map(({ room }) => room?.rt60S);
    expect(new Set(times)).toEqual(new Set([undefined, 0.1]));
    expect(Math.abs(mean(times.map((time) => +!time)) - 0.5)).toBeLessThan(0.08);
  });

  it('set a section before a key inside it, and find list items by name', () => {
    const vary = { 'room.rt60S': { choice: [0.2] }, room: { choice: [{ rt60S: 1, lengthS: 0.1 }] } };
    const byName = { 'controllers.hybrid.realEstimate': { grid: ['None'] } };
    const { scenario } = planOf({ ...vary, ...byName }, { controllers: [{ type: 'hybrid' }] }).trial(1);
    expect(scenario.room).toMatchObject({ rt60S: 0.2, lengthS: 0.1 });
    expect(scenario.controllers[0].realEstimate).toBe('none');
  });

  it('are independent between keys and between trials, and stay when a key is added', () => {
    const variation = { uniform: [-1, 1] };
    const both = scenarios(planOf({ 'sources.0.elevationDeg': variation, [AZIMUTH]: variation }), N);
    const [x, y] = ['azimuthDeg', 'elevationDeg'].map((key) => both.map(({ sources }) => sources[0][key]));
    expect(x).toEqual(azimuths(variation));
    // Each has variance 1/3, and a correlation of independent samples has a deviation of 1/√N.
    for (const other of [y, [...x.slice(1), x[0]]])
      expect(Math.abs(3 * mean(x.map((value, k) => value * other[k])))).toBeLessThan(3.3 / Math.sqrt(N));
  });
});

describe('grids', () => {
  it.each([
    [{ from: -0.3, to: 0.3, step: 0.1 }, [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
    [{ from: 10, to: 0, step: 4 }, [10, 6, 2]],
    [{ from: 5, to: 5, step: 1 }, [5]],
  ])('step through %j', (grid, values) => {
    expect(azimuths({ grid }, 2 * values.length)).toEqual([...values, ...values]);
  });

  it('form their product', () => {
    const plan = planOf({ [AZIMUTH]: { grid: [0, 90] }, latencySamples: { grid: [1, 2, 3, 4], max: 3 } });
    expect(plan.defaultTrials).toBe(6);
    const points = scenarios(plan, 7).map((s) => `${s.sources[0].azimuthDeg}/${s.latencySamples}`);
    expect(points).toEqual(['0/1', '90/1', '0/2', '90/2', '0/3', '90/3', '0/1']);
  });
});

describe('seeds', () => {
  const seeds = (vary, rest) => scenarios(planOf(vary, rest), 500).map(({ seed }) => seed);

  it("depend only on the study's seed and the trial's number", () => {
    expect(seeds({ [AZIMUTH]: { uniform: [0, 9] } }, { durationS: 1 })).toEqual(seeds());
    expect(new Set([...seeds(), ...seeds({}, { seed: 2 })]).size).toBe(1000);
  });

  it('yield to a varied seed', () => {
    expect(seeds({ seed: { grid: [7, 8] } }).slice(0, 3)).toEqual([7, 8, 7]);
  });
});

describe('population: adult', () => {
  const adults = (vary, rest = {}) => scenarios(planOf(vary, { population: 'adult', ...rest }), 20);
  const distinct = (all, key) => new Set(all.map(({ listener }) => listener.ear[key])).size;

  it('yields to vary, and to nothing else', () => {
    const all = adults({ 'listener.ear.lengthMm': { choice: [25] } }, { listener: { ear: { areaMm2: 50 } } });
    expect([distinct(all, 'lengthMm'), distinct(all, 'areaMm2')]).toEqual([1, 20]);
    expect(distinct(adults({ 'listener.ear': { choice: [{ drum: 'rigid' }] } }), 'areaMm2')).toBe(1);
  });

  it('varies the seal in just the trials that have one', () => {
    const leaks = adults({ 'headset.type': { grid: ['open', 'insert'] } }).map((s) => s.headset.leakRadiusMm);
    expect(leaks.filter((_, k) => k % 2 === 0)).toEqual(Array(10).fill(undefined));
    expect(new Set(leaks.filter((_, k) => k % 2 === 1)).size).toBe(10);
  });
});

describe('before a study starts', () => {
  const FILES = { 'a.wav': wav([[0.1, 0.2]]), 'text.wav': new TextEncoder().encode('not audio at all') };
  const readFile = async (name) => FILES[name] ?? Promise.reject(new InputError(`${name}: no such file.`));
  const prepare = async (lines, options = {}) =>
    prepareStudy(
      readScenario(`sources: [{}]\nvary:\n  ${lines}`, 'test.yaml', options.overrides),
      readFile,
      options,
    );

  it.each([
    [
      'durationS: { grid: [1, 2, 0.01] }',
      'test.yaml:3: vary.durationS: trial 3 draws 0.01: found 0.01, expected a number from 0.05 to 86400. Take it out of the grid.',
    ],
    [
      'seed: { grid: [1] }\n  sources.0.elevationDeg: { normal: { mean: 200, sd: 1 } }',
      /^test.yaml:4: vary.sources.0.elevationDeg: trial 1 draws [\d.]+: .* from -90 to 90\. .* write min: -90, max: 90 beside normal/,
    ],
    ['latencySamples: { uniform: [1.2, 1.8] }', /trial 1 draws 1.2: .*expected a whole number/],
    ['seed: { grid: [1] }\n  duration: { grid: [1] }', /^test.yaml:4: .*Did you mean "durationS"/],
    [
      'seed: { grid: [1] }\n  sources.0.role: { grid: [real] }\ncontrollers: [{ type: fixed }]',
      /^test.yaml:4: .*there is none/,
    ],
    ['controllers.kalmann.taps: { grid: [1] }', /^test.yaml:3: .*Did you mean "kalman"/],
    [
      'controllers.0.type: { grid: [kalman, fixed] }',
      /trial 2 draws "fixed": .*called fixed, not kalman. Give each an id/,
    ],
    [
      'sources.0.levelDb: { grid: [1] }\n  sources[0].levelDb: { grid: [1] }',
      /^test.yaml:4: .*same key as sources.0.levelDb/,
    ],
    ['population: { choice: [adult] }', /cannot be varied/],
    ['seed: { min: 1 }', /^test.yaml:3: vary.seed: has no distribution/],
    ['seed: { choice: [1], grid: [1] }', /has both choice and grid/],
    ['seed: { choice: [] }', /expected at least 1 item/],
    ['seed: { uniform: [9, 1] }', /min 9 is above max 1/],
    ['seed: { uniform: [1, 9], min: 10 }', /leave nothing of the uniform/],
    ['seed: { logUniform: [0, 9] }', /expected a number above 0/],
    ['seed: { normal: [5, -1] }', /sd of -1/],
    ['seed: { grid: { from: 0, to: 1, step: 0 } }', /step is 0/],
    ['seed: { grid: { from: 0, to: 1, step: 1e-9 } }', /expected at most 100000/],
    [
      'sources.0.signal: { grid: [pink, { file: gone.wav }] }',
      /^test.yaml:3: .*in trial 2, gone.wav: no such file/,
    ],
    ['sources.0.signal.file: { grid: [a.wav, text.wav] }', /^test.yaml:3: .*in trial 2, text.wav: /],
  ])('refuses %j', async (lines, message) => {
    const refusal = prepare(lines);
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(message);
  });

  it('checks every trial that will run, and no other', async () => {
    const lines = 'sources.0.levelDb: { grid: { from: -179.98, to: 30, step: 0.02 } }';
    await prepare(lines, { trials: 10_000 });
    await expect(prepare(lines, { trials: 10_001 })).rejects.toThrow('trial 10001 draws 20.02');
  });

  it('warns of a grid that is not covered evenly, and of an override that a draw replaces', async () => {
    const warnings = async (options) => (await prepare('seed: { grid: [1, 2, 3] }', options)).warnings;
    expect(await warnings({ trials: 6, overrides: ['durationS=1'] })).toEqual([]);
    expect(await warnings({ trials: 4 })).toEqual([expect.stringContaining('--trials 6 covers it evenly')]);
    expect(await warnings({ overrides: ['seed=5'] })).toEqual([
      expect.stringContaining('--set seed=5 has no effect'),
    ]);
  });

  it('runs 100 trials if there is no grid', async () => {
    expect((await prepare('seed: { uniform: [1, 9] }')).trials).toBe(100);
  });

  it('knows every key that can name a file', () => {
    const textKeys = new Set();
    JSON.parse(scenarioJsonSchema(), (key, value) => {
      const isText = (form) => form?.type === 'string' && !form.enum && !form.const;
      // Branches of a union count under its key; `__schema0` is a module's free-form options.
      if ([value, ...(value?.anyOf ?? [])].some(isText) && !/^(propertyNames|\d+|__schema0)$/.test(key))
        textKeys.add(key);
      return value;
    });
    expect(textKeys).toEqual(new Set([...FILE_KEYS, 'name', 'id', 'start', 'stop']));
  });
});
