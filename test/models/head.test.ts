import { describe, expect, it } from 'vitest';
import { Complex } from '../../dsp/complex.js';
import { sphericalHead } from '../../models/head.js';
import { measuredField } from '../../models/measured-head.js';
import { sphereScattering } from '../../models/sphere.js';
import { gainDb, matchDb, responseAt } from '../support/signals.js';

const at = (azimuthDeg, elevationDeg = 0, rate = 48000) =>
  sphericalHead(87.5, rate)({ azimuthDeg, elevationDeg });
const range = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, k) => from + k * step);
const deepest = (h) =>
  range(5000, 11000, 50).reduce((low, hz) => (gainDb(h, hz) < gainDb(h, low) ? hz : low));

function onSphere(mu, cosAngle) {
  const { re, im } = sphereScattering([0, mu, 2 * mu])(cosAngle);
  return new Complex(re[1], im[1]);
}

describe('a rigid sphere', () => {
  it('is 1 + 1.5jμ cos θ when it is small', () => {
    const { re, im } = onSphere(0.01, 0.6);
    expect(re).toBeCloseTo(1, 3);
    expect(im).toBeCloseTo(1.5 * 0.01 * 0.6, 5);
  });

  it('doubles the pressure on its lit side when it is large', () => {
    expect(onSphere(60, 1).abs()).toBeCloseTo(2, 1.7);
  });

  it('has a bright spot opposite the source', () => {
    const level = (deg) => onSphere(10, Math.cos((deg * Math.PI) / 180)).abs();
    expect(level(180)).toBeGreaterThan(2 * level(165));
  });
});

describe('the modeled head', () => {
  it.each([30, 90])('delays the far ear by 3a/c · sin θ at low frequencies, at %i°', (azimuth) => {
    const [left, right] = at(azimuth).outer.map((h) => responseAt(h, 80, 48000).phase);
    const expectedS = ((3 * 0.0875) / 343) * Math.sin((azimuth * Math.PI) / 180);
    expect((left - right) / (2 * Math.PI * 80) / expectedS).toBeCloseTo(1, 1.4);
  });

  it('shadows the far ear at high frequencies only', () => {
    const [left, right] = at(60).openEar;
    expect(Math.abs(gainDb(left, 100) - gainDb(right, 100))).toBeLessThan(0.5);
    expect(gainDb(left, 5000) - gainDb(right, 5000)).toBeGreaterThan(10);
  });

  it('is symmetric', () => {
    expect(matchDb(at(-50, 20).openEar[1], at(50, 20).openEar[0])).toBeGreaterThan(100);
  });

  it('has a notch that rises with elevation, and none at the outer microphone', () => {
    const notches = [-30, 0, 30].map((elevation) => deepest(at(0, elevation).openEar[0]));
    expect(notches[1] - notches[0]).toBeGreaterThan(500);
    expect(notches[2] - notches[1]).toBeGreaterThan(500);
    const { openEar, outer } = at(0);
    expect(gainDb(outer[0], notches[1]) - gainDb(openEar[0], notches[1])).toBeGreaterThan(10);
  });

  it('tells front from back', () => {
    expect(gainDb(at(0).openEar[0], 5000) - gainDb(at(180).openEar[0], 5000)).toBeGreaterThan(2);
  });

  it('is the same at every sample rate', () => {
    for (const hz of [200, 3000, 12000]) {
      expect(gainDb(at(40, 10, 96000).openEar[1], hz, 96000)).toBeCloseTo(
        gainDb(at(40, 10, 44100).openEar[1], hz, 44100),
        1,
      );
    }
  });
});

it("derives a measured head's outer path: no notch, and 2 cm earlier", () => {
  const echoed = new Float32Array(256);
  [echoed[40], echoed[43]] = [1, 0.9];
  const [outer] = measuredField([echoed, echoed], 'entrance', 48000).outer;
  expect(gainDb(echoed, 8000)).toBeCloseTo(-20, 3);
  expect(gainDb(outer, 8000)).toBeGreaterThan(-6);
  expect(gainDb(outer, 300)).toBeCloseTo(gainDb(echoed, 300), 0);
  expect(outer.findIndex((value) => value !== 0)).toBe(37);
});
