import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { colorationOf, colorationOfPower, meanColoration } from '../../dsp/metrics/coloration.js';
import { convolve } from '../../dsp/spectrum.js';
import { decodeAudio } from '../../formats/audio.js';
import { dataFile, describeWithData } from '../support/data.js';

const RANGE = [125, 16000];
const THIRDS = 21;
const scoreOf = (powerAt) =>
  colorationOfPower(
    Float64Array.from({ length: 32769 }, (_, k) => powerAt((k * 24000) / 32768)),
    48000,
    RANGE,
  );
/** 1/24 octave wide. */
const spike = (centerHz, power) => (hz) => (Math.abs(Math.log2(hz / centerHz)) < 1 / 48 ? power : 1);
/** Its height over the octave around it, which it raises by its share. */
const heightDb = (power) => 10 * Math.log10(power / (1 + (power - 1) / 24));

describe('coloration', () => {
  it('finds none in a delayed impulse of any level', () => {
    for (const db of Object.values(colorationOf([0, 0, -1e-3], 48000, RANGE))) expect(db).toBeCloseTo(0, 6);
  });

  it('spreads the height of a peak or a notch over the third octaves of the range', () => {
    const score = scoreOf((hz) => spike(1000, 4)(hz) * spike(6000, 0.1)(hz));
    expect(score.peakDb).toBeCloseTo(heightDb(4) / THIRDS, 3);
    expect(score.notchDb).toBeCloseTo(-heightDb(0.1) / THIRDS, 3);
  });

  it('ignores peaks under 1 dB, and those outside the range', () => {
    expect(scoreOf((hz) => spike(1000, 1.2)(hz) * spike(19000, 4)(hz)).peakDb).toBe(0);
  });

  it('counts only the higher of two peaks within 1/6 octave', () => {
    const score = scoreOf((hz) => spike(1000, 4)(hz) * spike(1080, 2)(hz));
    expect(score.peakDb).toBeCloseTo((10 * Math.log10(4 / (1 + 4 / 24))) / THIRDS, 3);
  });

  it('takes a tilt as broadband error alone', () => {
    const { peakDb, notchDb, erbDb, broadbandDb } = scoreOf((hz) => hz);
    expect([peakDb, notchDb, broadbandDb]).toEqual([0, 0, erbDb]);
    // 21 dB spread evenly over the bands would give a quarter of that.
    expect(Math.abs(erbDb - 21 / 4)).toBeLessThan(0.5);
  });

  it('stays finite at a true zero', () => {
    expect(Object.values(scoreOf((hz) => +(hz < 4000))).every(Number.isFinite)).toBe(true);
  });
});

describeWithData('coloration of measured headphones', () => {
  const left = async (name) =>
    (await decodeAudio(readFileSync(dataFile(`headphones/${name}.wav`)), name)).channels[0];
  const LATER = ['06', '07', '08', '09', '10'];

  it.each([
    ['HD600', ['01'], false, [0.35, 1.0, 3.29]],
    ['HD600', LATER, false, [0.42, 1.02, 3.45]],
    ['HD600', LATER, true, [0.34, 0.66, 0.82]],
    ['K271', LATER, false, [0.54, 1.81, 3.54]],
    ['K271', LATER, true, [0.48, 1.75, 1.59]],
  ])('matches the reference for %s, seatings %j, filtered: %s', async (model, passes, filtered, expected) => {
    const filter = filtered ? await left(`${model}-published-inverse`) : [1];
    const responses = await Promise.all(passes.map((pass) => left(`${model}/pass${pass}`)));
    const { peakDb, notchDb, erbDb } = meanColoration(
      responses.map((response) => colorationOf(convolve(response, filter), 44100, [50, 16000])),
    );
    [peakDb, notchDb, erbDb].forEach((db, k) => expect(Math.abs(db - expected[k])).toBeLessThan(0.05));
  });
});
