import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Complex } from '../../dsp/complex.js';
import { readAreaFunction, readEarImpedance } from '../../formats/ear-files.js';
import { canal, canalOfAreas, eardrum, rigidWall, shapedTubes } from '../../models/ear/canal.js';
import { COUPLER } from '../../models/ear/coupler.js';
import { eardrumImpedance } from '../../models/ear/eardrum.js';
import { openCanal } from '../../models/ear/open-canal.js';
import { tabulatedEar } from '../../models/ear/tabulated.js';
import { armature, insertAt, NOMINAL_EARPIECE, seatInsert } from '../../models/insert.js';
import { dataFile, describeWithData } from '../support/data.js';
import { gainDb, responseAt } from '../support/signals.js';

const C = 353;
const db = (z) => 20 * Math.log10(z.abs());
const uniform = (lengthMm, drum = eardrum(), areaMm2 = 44) => canal([{ lengthMm, areaMm2 }], drum);
const inputDb = (ear, hz) => db(ear.at(hz).pressure.over(ear.at(hz).flow));
const transferDb = (ear, hz) => -db(ear.at(hz).flow);
const insert = (ear, hz, leakRadiusMm = 0) => insertAt(hz, NOMINAL_EARPIECE)(ear.at(hz), leakRadiusMm);

function peaksHz(levelAt, toHz = 20000) {
  const points = Array.from({ length: toHz / 5 }, (_, k) => 5 * k + 500);
  const levels = points.map(levelAt);
  return points.filter((_, k) => levels[k] > levels[k - 1] && levels[k] > levels[k + 1]);
}
const expectNear = (values, expected, share) => {
  expect(values).toHaveLength(expected.length);
  values.forEach((value, k) => expect(Math.abs(value / expected[k] - 1)).toBeLessThan(share));
};

describe('a canal', () => {
  it.each([20, 30])('of %i mm, closed at both ends, resonates at multiples of c/2l', (lengthMm) => {
    const fundamental = C / (2e-3 * lengthMm);
    expectNear(
      peaksHz((hz) => transferDb(uniform(lengthMm, rigidWall), hz), 2.4 * fundamental),
      [fundamental, 2 * fundamental],
      0.01,
    );
  });

  it('is its volume of air in the bass', () => {
    const compliance = (25e-3 * 44e-6) / (1.138 * C * C);
    // The wall loss adds its share of the compliance.
    expect(
      Math.abs(inputDb(uniform(25, rigidWall), 200) + 20 * Math.log10(2 * Math.PI * 200 * compliance)),
    ).toBeLessThan(0.4);
  });

  it('when open, resonates at a quarter wave of its length and 0.6 radii', () => {
    const response = openCanal(uniform(27, rigidWall));
    expectNear(
      peaksHz((hz) => db(response(hz)), 5000),
      [C / (4e-3 * (27 + 0.6 * Math.sqrt(44 / Math.PI)))],
      0.015,
    );
    expect(db(response(50))).toBeCloseTo(0, 1);
  });

  it('is the same whether the tip goes deeper or the canal is shorter', () => {
    const tabulated = (ear) => {
      const frequencyHz = Array.from({ length: 200 }, (_, k) => 100 * k + 100);
      const planes = frequencyHz.map(ear.at);
      return tabulatedEar({
        frequencyHz,
        input: planes.map((p) => p.pressure.over(p.flow)),
        transfer: planes.map((p) => p.flow.inverse()),
      });
    };
    for (const depthMm of [-3, 2]) {
      for (const ear of [uniform(22, eardrum(), 50), tabulated(uniform(22, eardrum(), 50))]) {
        for (const hz of [150, 2950, 7350]) {
          expect(inputDb(ear.deeper(depthMm), hz)).toBeCloseTo(
            inputDb(uniform(22 - depthMm, eardrum(), 50), hz),
            1,
          );
        }
      }
    }
  });

  it('absorbs power at every frequency, whatever its shape', () => {
    for (const [taper, waist, scale] of [
      [1.5, 0.7, 0.1],
      [-1.5, -0.7, 10],
      [0, 0, 1],
    ]) {
      const ear = canal(shapedTubes({ lengthMm: 22, areaMm2: 44, taper, waist }), eardrum(scale));
      for (let hz = 20; hz < 20000; hz *= 1.05)
        expect(ear.at(hz).pressure.over(ear.at(hz).flow).re).toBeGreaterThan(0);
    }
  });
});

it('has the effective volume and the resonance that IEC 60318-4 sets', () => {
  const volumeCm3 = (1e6 * 1.138 * C * C * COUPLER.at(500).flow.abs()) / (2 * Math.PI * 500);
  expect(Math.abs(volumeCm3 - 1.26)).toBeLessThan(0.03);
  expectNear(
    peaksHz((hz) => transferDb(COUPLER, hz), 16000),
    [13500],
    0.01,
  );
});

describe('an insert', () => {
  const ear = uniform(22);

  it("puts the microphone's minima at 2.25 and 8.6 kHz", () => {
    const impedanceDb = (hz) => db(insert(ear, hz).driverToInner.over(armature(hz).flow));
    expectNear(
      peaksHz((hz) => -impedanceDb(hz), 11000).filter((hz) => hz > 1500),
      [2250, 8600],
      0.02,
    );
  });

  it('loses bass, and only bass, when the ear tip leaks', () => {
    const lossDb = (hz) => db(insert(ear, hz, 0.12).driverToDrum) - db(insert(ear, hz, 0.265).driverToDrum);
    expect(lossDb(50)).toBeGreaterThan(9);
    expect(lossDb(100)).toBeCloseTo(6, 0);
    expect(Math.abs(lossDb(4000))).toBeLessThan(1);
  });

  it('lets in through the leak exactly the bass that it loses', () => {
    // A shunt divides the pressure: what stays in and what comes in add up to 1.
    const [sealed, leaky] = [0, 0.3].map((radius) => insert(ear, 100, radius));
    const kept = leaky.driverToDrum.over(sealed.driverToDrum);
    const cameIn = leaky.outerToDrum.minus(sealed.outerToDrum.times(kept));
    expect(kept.plus(cameIn).minus(new Complex(1)).abs()).toBeLessThan(0.005);
  });

  it('keeps its magnitude when made causal, and the phase at its microphone within a few samples', () => {
    const paths = seatInsert(NOMINAL_EARPIECE, ear, 0.12, 48000);
    for (let hz = 100; hz < 16000; hz *= 1.2) {
      const exact = insert(ear, hz, 0.12);
      for (const name of Object.keys(paths))
        expect(Math.abs(gainDb(paths[name], hz) - db(exact[name]))).toBeLessThan(
          name.startsWith('driver') || hz > 200 ? 0.1 : 0.5,
        );
      const lag = Complex.polar(1, responseAt(paths.driverToInner, hz, 48000).phase)
        .over(exact.driverToInner)
        .arg();
      if (hz > 500 && hz < 10000) expect(Math.abs((lag * 48000) / (2 * Math.PI * hz))).toBeLessThan(1.5);
    }
  });
});

describeWithData('against finite-element ears', () => {
  const file = (subject, kind) => readFileSync(dataFile(`ear-canals/subject_0${subject}_${kind}.csv`));

  it('the eardrum has the tabulated impedance', () => {
    const rows = file(1, 'impedance')
      .toString()
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    for (const [hz, , , , , re, im] of rows) {
      expect(Math.abs(db(eardrumImpedance(hz)) - db(new Complex(re, im)))).toBeLessThan(0.015);
      expect(Math.abs(eardrumImpedance(hz).over(new Complex(re, im)).arg())).toBeLessThan(0.002);
    }
  });

  it.each([1, 2, 3, 4, 5])('a chain of tubes follows ear %i as far as one dimension can', (subject) => {
    const ear = canalOfAreas(readAreaFunction(file(subject, 'area'), 'area'), eardrum());
    const { frequencyHz, transfer } = readEarImpedance(file(subject, 'impedance'), 'impedance');
    const errors = frequencyHz.slice(0, 100).map((hz, k) => transferDb(ear, hz) - db(transfer[k]));
    expect(Math.max(...errors.slice(0, 19).map(Math.abs))).toBeLessThan(2.3);
    expect(Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / 100)).toBeLessThan(7.5);
  });

  it('a table continues as a compliance below its first row, and fades above its last', () => {
    const table = readEarImpedance(file(1, 'impedance'), 'impedance');
    const ear = tabulatedEar(table);
    expect(inputDb(ear, 3000)).toBeCloseTo(db(table.input[29]), 6);
    expect(transferDb(ear, 25) - db(table.transfer[0])).toBeCloseTo(12.04, 2);
    expect(transferDb(ear, 24000) - transferDb(ear, 20000)).toBeLessThan(-10);
  });
});
