import { expect, it } from 'vitest';
import { Random } from '../../dsp/random.js';
import { arrivalsIn } from '../../models/room.js';

const ahead = { azimuthDeg: 0, elevationDeg: 0 };
const sizeM = [4.6, 3.7, 2.8];
const arrivals = (rt60S, rest = {}) =>
  arrivalsIn({ rt60S, sizeM, ...rest }, ahead, 1.2, new Random(1, 'room'));
const energyAfter = (list, seconds) =>
  list.reduce((sum, { delayS, gain }) => sum + (delayS >= seconds ? gain * gain : 0), 0);

it.each([0.08, 0.5])('decays by 60 dB in an rt60S of %d s, by backward integration', (rt60S) => {
  const list = arrivals(rt60S);
  const dropDb = 10 * Math.log10(energyAfter(list, 0.1 * rt60S) / energyAfter(list, 0.6 * rt60S));
  expect(Math.abs(dropDb - 30)).toBeLessThan(2);
});

it("has the reverberant level that Sabine's critical distance gives", () => {
  const criticalM = 0.057 * Math.sqrt((sizeM[0] * sizeM[1] * sizeM[2]) / 0.5);
  expect(
    Math.abs(10 * Math.log10(energyAfter(arrivals(0.5), 1e-6)) - 20 * Math.log10(1.2 / criticalM)),
  ).toBeLessThan(1);
});

it('sends the first reflection up from the floor, as late as geometry says', () => {
  const [direct, first] = arrivals(0.3).sort((a, b) => a.delayS - b.delayS);
  expect(direct).toEqual({ direction: ahead, delayS: 0, gain: 1 });
  expect(first.delayS).toBeCloseTo((Math.hypot(1.2, 2 * 1.26) - 1.2) / 343, 6);
  expect(first.direction.elevationDeg).toBeCloseTo((-Math.atan2(2 * 1.26, 1.2) * 180) / Math.PI, 3);
});

it('stops at lengthS', () => {
  expect(Math.max(...arrivals(0.5, { lengthS: 0.02 }).map(({ delayS }) => delayS))).toBeCloseTo(0.02, 3);
});
