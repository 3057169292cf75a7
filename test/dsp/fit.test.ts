import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bandCentersHz } from '../../dsp/bands.js';
import { correctionOf } from '../../dsp/equalizer/correction.js';
import { fitGraphic, graphicAsPeaks } from '../../dsp/equalizer/fit-graphic.js';
import { fitParametric } from '../../dsp/equalizer/fit-parametric.js';
import { GRAPHIC_CENTERS_HZ, graphicPowerAt } from '../../dsp/equalizer/graphic.js';
import { parametricDbAt } from '../../dsp/equalizer/parametric.js';
import { deviationOf, preferenceModelFor, preferenceScore } from '../../dsp/metrics/preference.js';
import { TARGETS } from '../../dsp/targets.js';
import { readCurve } from '../../formats/curve.js';
import { AUTOEQ_SETS, autoEqSet } from '../support/autoeq.js';
import { dataFile, describeWithData } from '../support/data.js';

const sampleRate = 44100;
const GRID_HZ = bandCentersHz(96, 20, 20000);
const tableOf = (dbAt) => GRID_HZ.map((hz) => [hz, dbAt(hz)]);
const bump = (centerHz, octaves, db) => (hz) => db * 2 ** -(((2 * Math.log2(hz / centerHz)) / octaves) ** 2);
const levelOf = (equalizer) => parametricDbAt(equalizer, sampleRate);
const highestDb = (equalizer) => Math.max(...[0, ...bandCentersHz(300, 1, 22000)].map(levelOf(equalizer)));

function errorLeftDb(correction, equalizer) {
  const dbAt = levelOf(equalizer);
  return deviationOf(correction.filter(([hz]) => hz <= 10000).map(([hz, db]) => dbAt(hz) - db));
}

describe('fitting an equalizer', () => {
  it('finds a resonance at any overall level, and spends no more bands than it needs', () => {
    const band = { type: 'peak', frequencyHz: 2000, gainDb: -7, q: 2 };
    const { bands } = fitParametric(tableOf(levelOf({ preampDb: -90, bands: [band] })), { sampleRate });
    expect(bands).toEqual([
      {
        type: 'peak',
        frequencyHz: expect.closeTo(2000, -1),
        gainDb: expect.closeTo(-7, 0),
        q: expect.closeTo(2, 1),
      },
    ]);
  });

  it('leaves a response that is on target alone', () => {
    expect(fitParametric(TARGETS.flat, { sampleRate })).toEqual({ preampDb: 0, bands: [] });
  });

  it('cuts a narrow peak, but does not fill a notch of the same shape', () => {
    const changeDb = (db) => {
      const dbAt = levelOf(fitParametric(tableOf(bump(5000, 1 / 10, db)), { sampleRate }));
      return dbAt(5000) - dbAt(500);
    };
    expect(changeDb(-15)).toBeLessThan(-8);
    expect(changeDb(15)).toBeLessThan(2.5);
  });

  it.each([0, 2.5, 6])('boosts by no more than %s dB, and never clips', (maxBoostDb) => {
    const rolledOff = tableOf((hz) => 10 * Math.log10(1 + (100 / hz) ** 4) + bump(3000, 1, 12)(hz));
    for (const fit of [fitParametric, fitGraphic]) {
      const equalizer = fit(rolledOff, { sampleRate, maxBoostDb });
      const boostDb = highestDb(equalizer) - equalizer.preampDb;
      expect(boostDb).toBeLessThan(maxBoostDb + 0.01);
      expect(boostDb).toBeGreaterThan(maxBoostDb - 1);
      expect(highestDb(equalizer)).toBeLessThan(1e-3);
      // Nor by way of cutting all the rest.
      expect(levelOf(equalizer)(500) - equalizer.preampDb).toBeGreaterThan(-5.5);
    }
  });

  it("restates the graphic equalizer's bands as peaks exactly", () => {
    const gainsDb = GRAPHIC_CENTERS_HZ.map((_, k) => 12 * Math.sin(k * k));
    const dbAt = levelOf({ preampDb: 0, bands: graphicAsPeaks(gainsDb, sampleRate) });
    const powerAt = graphicPowerAt(gainsDb, sampleRate);
    for (const hz of bandCentersHz(5, 20, 20000))
      expect(dbAt(hz)).toBeCloseTo(10 * Math.log10(powerAt(hz)), 5);
  });
});

describe('Harman preference', () => {
  it('follows the formulas for no error and for a tilt', () => {
    expect(preferenceScore(TARGETS.flat, 'over-ear')).toBeCloseTo(114.49);
    expect(
      preferenceScore(
        tableOf(() => 7),
        'in-ear',
      ),
    ).toBeCloseTo(100.0795);
    // n points, h apart, deviate by h·√(n(n + 1)/12); the mean of |k| for k from −44 to 52 is 2368/97.
    const step = Math.LN2 / 12;
    const deviation = (n) => step * Math.sqrt((n * (n + 1)) / 12);
    const tilt = tableOf(Math.log);
    expect(preferenceScore(tilt, 'over-ear')).toBeCloseTo(114.49 - 12.62 * deviation(93) - 15.52);
    expect(preferenceScore(tilt, 'in-ear')).toBeCloseTo(
      100.0795 - 8.5 * deviation(109) - 6.796 - (3.475 * step * 2368) / 97,
    );
  });

  it('is absent for other targets, and for a curve that is too short', () => {
    expect(Object.values(TARGETS).map(preferenceModelFor)).toEqual([
      undefined,
      'over-ear',
      'over-ear',
      'in-ear',
      undefined,
    ]);
    expect(
      preferenceScore(
        [
          [100, 0],
          [20000, 0],
        ],
        'over-ear',
      ),
    ).toBeUndefined();
  });
});

describeWithData('fitting measured headphones', () => {
  it.each(AUTOEQ_SETS)("leaves under 70 % of AutoEq's error on %s", (name) => {
    const { raw, target } = autoEqSet(name);
    const equalizer = fitParametric(correctionOf(raw, target, sampleRate), { sampleRate });
    const unsmoothed = raw.map(([hz, db], k) => [hz, target[k][1] - db]);
    expect(errorLeftDb(unsmoothed, equalizer)).toBeLessThan(0.7 * 1.26);
    expect(equalizer.bands.length).toBeLessThanOrEqual(10);
    expect(Math.max(...equalizer.bands.map(({ q }) => q))).toBeLessThanOrEqual(6);
    expect(highestDb(equalizer) - equalizer.preampDb).toBeLessThan(6.01);
  });

  it.each([
    ['Apple AirPods Pro 2 L.txt', 'harman-in-ear-2019'],
    ['Moondrop Chu L.txt', 'harman-in-ear-2019'],
    ['hd600_fresh_pads_gras.txt', 'harman-over-ear-2018'],
    ['Sony MDR-ZX110.csv', 'harman-over-ear-2018'],
  ])('brings %s within 0.8 dB of %s', (file, target) => {
    const { frequencyHz, levelDb } = readCurve(readFileSync(dataFile(`curves/${file}`)), file);
    const correction = correctionOf(
      frequencyHz.map((hz, k) => [hz, levelDb[k]]),
      TARGETS[target],
      sampleRate,
    );
    for (const fit of [fitParametric, fitGraphic]) {
      expect(errorLeftDb(correction, fit(correction, { sampleRate }))).toBeLessThan(0.8);
    }
  });
});
