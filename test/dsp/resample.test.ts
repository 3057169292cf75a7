import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { delayResponse, resampleResponse, resampleSignal } from '../../dsp/resample.js';

const RATE_PAIRS = [
  [44100, 48000],
  [48000, 44100],
  [16000, 48000],
  [96000, 48000],
  [192000, 8000],
  [8000, 96000],
  [44101, 48000], // coprime, so phases are interpolated
  [48000, 22051],
];

const db = (gain: number) => 20 * Math.log10(gain);
const sine = (hz: number, rate: number, frames: number) =>
  Float32Array.from({ length: frames }, (_, n) => Math.sin((2 * Math.PI * hz * n) / rate + 1));
const impulse = (at: number) => Float32Array.from({ length: at + 1 }, (_, n) => (n === at ? 1 : 0));
const grid = (fromHz: number, toHz: number, steps: number) =>
  Array.from({ length: steps + 1 }, (_, i) => fromHz + ((toHz - fromHz) * i) / steps);

/** The Fourier transform by its definition; the delay holds while it is under half a period. */
function responseAt(ir: Float32Array, hz: number, rate: number) {
  const omega = (2 * Math.PI * hz) / rate;
  let [re, im] = [0, 0];
  ir.forEach((tap, n) => {
    re += tap * Math.cos(omega * n);
    im -= tap * Math.sin(omega * n);
  });
  return { db: db(Math.hypot(re, im)), delayS: -Math.atan2(im, re) / (2 * Math.PI * hz) };
}

/** The largest difference, away from the ends where a tone starts and stops. */
function worstInMiddle(actual: Float32Array, expected: Float32Array) {
  let worst = 0;
  for (let n = actual.length >> 2; n < 0.75 * actual.length; n++) {
    worst = Math.max(worst, Math.abs(actual[n] - expected[n]));
  }
  return worst;
}

describe.each(RATE_PAIRS)('from %i to %i Hz', (fromHz, toHz) => {
  const lowerHz = Math.min(fromHz, toHz);
  const bandHz = 0.45 * lowerHz;
  const frames = Math.ceil(fromHz / 10);
  const worstGainErrorDb = (ir: Float32Array) => {
    const resampled = resampleResponse(ir, fromHz, toHz);
    const errorDb = (hz: number) => responseAt(resampled, hz, toHz).db - responseAt(ir, hz, fromHz).db;
    return Math.max(...grid(20, bandHz, 60).map((hz) => Math.abs(errorDb(hz))));
  };

  it('turns a tone into the same tone, with errors and images 100 dB down', () => {
    for (const hz of grid(50, bandHz, 12)) {
      const tone = resampleSignal(sine(hz, fromHz, frames), fromHz, toHz);
      expect(db(worstInMiddle(tone, sine(hz, toHz, tone.length)))).toBeLessThan(-100);
    }
  });

  if (toHz < fromHz) {
    it('takes 100 dB off what the new rate cannot hold', () => {
      for (const hz of [...grid(toHz / 2, 0.51 * toHz, 12), ...grid(toHz / 2, fromHz / 2, 12)]) {
        const alias = resampleSignal(sine(hz, fromHz, frames), fromHz, toHz);
        expect(db(worstInMiddle(alias, new Float32Array(alias.length)))).toBeLessThan(-100);
      }
    });
  }

  it('keeps the duration', () => {
    expect(resampleSignal(new Float32Array(fromHz), fromHz, toHz)).toHaveLength(toHz);
  });

  it('keeps the gain and the delay of a late impulse on the last tap', () => {
    const at = Math.round((100 * fromHz) / lowerHz);
    expect(worstGainErrorDb(impulse(at))).toBeLessThan(0.001);
    const { delayS } = responseAt(resampleResponse(impulse(at), fromHz, toHz), 20, toHz);
    expect(delayS * fromHz).toBeCloseTo(at, 2);
  });

  it.each([0, 1, 2, 3, 7, 20])(
    'keeps the gain, and the delay within 0.25 samples, of an impulse at %i',
    (at) => {
      expect(worstGainErrorDb(impulse(at))).toBeLessThan(0.05);
      const { delayS } = responseAt(resampleResponse(impulse(at), fromHz, toHz), lowerHz / 100, toHz);
      expect(Math.abs(delayS - at / fromHz) * lowerHz).toBeLessThan(0.25);
    },
  );

  it('keeps the bass roll-off of a minimum-phase high-pass', () => {
    const highPass = Float32Array.from({ length: 2000 }, (_, n) => (n === 0 ? 1 : 0) - 0.01 * 0.99 ** n);
    expect(worstGainErrorDb(highPass)).toBeLessThan(0.1);
  });

  it('keeps the peaks and notches of a response that starts abruptly', () => {
    const random = seedrandom('abrupt');
    const ir = Float32Array.from({ length: 400 }, (_, n) => (random() - 0.5) * Math.exp(-n / 50));
    expect(worstGainErrorDb(ir)).toBeLessThan(0.1);
  });

  it('adds little above the band when it makes room for the precursor', () => {
    const resampled = resampleResponse(impulse(0), fromHz, toHz);
    for (const hz of grid(bandHz, toHz / 2, 40)) expect(responseAt(resampled, hz, toHz).db).toBeLessThan(2);
  });
});

describe.each([resampleSignal, resampleResponse])('%o', (resample) => {
  it('copies when the rates are equal', () => {
    const samples = Float32Array.of(1, 2, 3);
    expect(resample(samples, 48000, 48000)).toEqual(samples);
    expect(resample(samples, 48000, 48000)).not.toBe(samples);
  });

  it('leaves silence silent, and nothing nothing', () => {
    expect(resample(new Float32Array(9), 44100, 48000).every((value) => value === 0)).toBe(true);
    expect(resample(new Float32Array(0), 44100, 48000)).toHaveLength(0);
  });

  it.each([0, -1, 44100.5, NaN])('refuses a rate of %d', (hz) => {
    expect(() => resample(impulse(0), hz, 48000)).toThrow(`Cannot resample from ${hz} to 48000 Hz`);
  });
});

describe('delayResponse', () => {
  it('only shifts for whole samples', () => {
    expect(delayResponse(Float32Array.of(1, -2), 2)).toEqual(Float32Array.of(0, 0, 1, -2));
  });

  it.each([
    [50.3, 0.001],
    [10.5, 0.02],
    [0.5, 0.25],
  ])('delays by %d samples, within %d, at unit gain', (delay, tolerance) => {
    const delayed = delayResponse(impulse(0), delay);
    for (const hz of grid(20, 21600, 40))
      expect(Math.abs(responseAt(delayed, hz, 48000).db)).toBeLessThan(0.05);
    expect(Math.abs(responseAt(delayed, 200, 48000).delayS * 48000 - delay)).toBeLessThan(tolerance);
  });
});
