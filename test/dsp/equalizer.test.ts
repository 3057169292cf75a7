import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { cascadePowerAt } from '../../dsp/equalizer/biquad.js';
import { graphicBands } from '../../dsp/equalizer/graphic-bands.js';
import { GraphicFilter } from '../../dsp/equalizer/graphic-filter.js';
import { designGraphic, GRAPHIC_CENTERS_HZ as CENTERS, graphicPowerAt } from '../../dsp/equalizer/graphic.js';
import { gainDb, matchDb, noise } from '../support/signals.js';

const all = (db) => CENTERS.map(() => db);
const only = (band, db) => all(0).with(band, db);
const zigzag = (db) => CENTERS.map((_, band) => (band % 2 ? db : -db));
const levelOf = (gainsDb, sampleRate) => {
  const powerAt = graphicPowerAt(gainsDb, sampleRate);
  return (hz) => 10 * Math.log10(powerAt(hz));
};
const sine = (hz, length) =>
  Float32Array.from({ length }, (_, n) => Math.sin((2 * Math.PI * hz * n) / 48000));
const peak = (samples) => samples.reduce((max, value) => Math.max(max, Math.abs(value)), 0);

/** `changes` are [sample, gains, glide]. */
function filtered(input, changes, { sampleRate = 48000, block = 512 } = {}) {
  const filter = new GraphicFilter(sampleRate);
  const [other, output] = [0, 1].map(() => new Float32Array(input.length));
  // The other ear has sound, gains and a glide of its own, which must not matter.
  filter.setGains(0, all(5), 777);
  changes.forEach(([from, gainsDb, glide], index) => {
    filter.setGains(1, gainsDb, glide);
    const to = changes[index + 1]?.[0] ?? input.length;
    for (let n = from; n < to; n += block) {
      const rest = (...ears) => ears.map((samples) => samples.subarray(n));
      filter.process(
        rest(other.fill(0.5, n, n + block), input),
        rest(other, output),
        Math.min(block, to - n),
      );
    }
  });
  return output;
}

it('states the response of a biquad as its difference equation gives it', () => {
  const biquad = { b0: 0.3, b1: -0.7, b2: 1.1, a1: -0.9, a2: 0.5 };
  const h = [];
  for (let n = 0; n < 200; n++) {
    h.push(
      ([biquad.b0, biquad.b1, biquad.b2][n] ?? 0) - biquad.a1 * (h[n - 1] ?? 0) - biquad.a2 * (h[n - 2] ?? 0),
    );
  }
  for (const hz of [0, 100, 7000, 24000]) {
    expect(10 * Math.log10(cascadePowerAt([biquad, biquad], 48000)(hz))).toBeCloseTo(2 * gainDb(h, hz), 9);
  }
});

describe('the design', () => {
  const widthsHz = graphicBands(44100).map(({ width }) => (width * 44100) / (2 * Math.PI));

  it("has the paper's bandwidths at 44.1 kHz", () => {
    [2824, 3475, 4219, 4999, 5645, 5529].forEach((hz, k) =>
      expect(Math.abs(widthsHz[25 + k] - hz)).toBeLessThan(2.5),
    );
    // Below these the paper ignores the bilinear transform's warping, which reaches 2.5 % at 5 kHz.
    [
      9.1, 11.5, 14.5, 18.2, 22.9, 28.9, 36.4, 45.9, 57.8, 72.8, 91.8, 116, 146, 184, 231, 291, 367, 463, 583,
      734, 925, 1166, 1469, 1850, 2331,
    ].forEach((hz, band) =>
      expect(Math.abs(widthsHz[band] / hz - 1)).toBeLessThan(band < 21 ? 0.006 : 0.025),
    );
  });

  it.each([17, -29, 0.1])('gives a band %d dB at its center, and 0.4 of that a third octave below', (db) => {
    for (const band of [0, 17, 30]) {
      const level = levelOf(only(band, db), 44100);
      expect(level(CENTERS[band])).toBeCloseTo(db, 5);
      expect(level(CENTERS[band] / Math.cbrt(2))).toBeCloseTo(0.4 * db, 5);
    }
  });

  it.each([44100, 48000, 96000, 192000])('follows ±12 dB commands at %d Hz', (sampleRate) => {
    const random = seedrandom('commands');
    const drawn = Array.from({ length: 300 }, () => CENTERS.map(() => (random() < 0.5 ? -12 : 12)));
    const [atCenters, between] = [[], []];
    for (const commands of [all(12), all(-12), zigzag(12), ...drawn]) {
      const level = levelOf(designGraphic(commands, sampleRate), sampleRate);
      CENTERS.forEach((hz, k) => {
        atCenters.push(level(hz) - commands[k]);
        if (k > 0) between.push(level(Math.sqrt(hz * CENTERS[k - 1])) - (commands[k] + commands[k - 1]) / 2);
      });
    }
    expect(peak(atCenters)).toBeLessThan(1.1);
    expect(peak(between)).toBeLessThan(1.6);
  });

  it.each([
    [8000, 23],
    [16000, 26],
    [22050, 28],
    [32000, 29],
  ])('at %d Hz uses the lowest %d bands, and leaves the rest at 0 dB', (sampleRate, count) => {
    const gainsDb = designGraphic(zigzag(12), sampleRate);
    expect(gainsDb.slice(count)).toEqual(all(0).slice(count));
    const level = levelOf(gainsDb, sampleRate);
    expect(peak(CENTERS.slice(0, count).map((hz, k) => level(hz) - zigzag(12)[k]))).toBeLessThan(1.1);
  });

  it('leaves flat commands flat', () => expect(peak(designGraphic(all(0), 48000))).toBe(0));

  it('refuses gains that are missing or not finite', () => {
    expect(() => designGraphic([1, 2], 48000)).toThrow('Expected 31 finite gains, found [1, 2]');
    expect(() => new GraphicFilter(48000).setGains(0, only(3, NaN), 0)).toThrow('NaN');
  });
});

describe('the running filter', () => {
  it.each([8000, 22050, 44100, 192000])('has its stated response at %d Hz, after a glide', (sampleRate) => {
    const random = seedrandom(`gains ${sampleRate}`);
    const gainsDb = CENTERS.map(() => 24 * random() - 12);
    const impulse = new Float32Array(3 * sampleRate).with(1000, 1);
    const h = filtered(impulse, [[0, gainsDb, 1000]], { sampleRate });
    const level = levelOf(gainsDb, sampleRate);
    for (let k = 0; k < 12; k++) {
      const hz = 15 * (sampleRate / 30) ** ((k + random()) / 12);
      expect(gainDb(h, hz, sampleRate)).toBeCloseTo(level(hz), 2);
    }
  });

  it('starts flat, and works in place', () => {
    const samples = [noise(1000, 1), noise(1000, 2)];
    new GraphicFilter(48000).process(samples, samples, 1000);
    expect(samples).toEqual([noise(1000, 1), noise(1000, 2)]);
  });

  it('gives the same samples for any block length, also with a change in mid-glide', () => {
    const changes = [
      [0, zigzag(10), 700],
      [333, all(-6), 1001],
      [2000, zigzag(-3), 0],
    ];
    const [whole, ...others] = [3000, 1, 7, 256].map((block) => filtered(noise(3000), changes, { block }));
    for (const other of others) expect(other).toEqual(whole);
  });

  it.each([
    ['a 20 dB jump', [[9600, designGraphic(all(20), 48000), 2400]]],
    [
      'a reversal in mid-glide',
      [
        [9600, designGraphic(zigzag(10), 48000), 2400],
        [10801, designGraphic(zigzag(-10), 48000), 2400],
      ],
    ],
  ])('makes no click on %s', (_, changes) => {
    // The fourth difference keeps a click, and takes 110 dB off the tone.
    const roughness = (glideShare) => {
      const scaled = changes.map(([at, gainsDb, glide]) => [at, gainsDb, glide * glideShare]);
      let samples = Float64Array.from(filtered(sine(313, 24000), [[0, all(0), 0], ...scaled]));
      for (let k = 0; k < 4; k++) samples = samples.subarray(1).map((value, n) => value - samples[n]);
      return peak(samples.subarray(9000));
    };
    expect(roughness(1)).toBeLessThan(roughness(0) / 100);
  });

  it('does not thump when the bass bands jump by 20 dB under a tone far above them', () => {
    const bass = (db) => CENTERS.map((hz) => (hz < 100 ? db : 0));
    const tone = sine(3000, 96000);
    const output = filtered(tone, [
      [0, bass(-10), 0],
      [48000, bass(10), 2400],
    ]);
    // A mean over whole periods of the tone leaves what lies below it.
    const means = Array.from(
      { length: 1000 },
      (_, k) => output.subarray(48000 + 48 * k, 48048 + 48 * k).reduce((a, b) => a + b) / 48,
    );
    expect(peak(means)).toBeLessThan(0.001);
  });

  it('moves the level steadily from one gain to the other', () => {
    const output = filtered(sine(5000, 9600), [
      [0, only(24, -10), 0],
      [2400, only(24, 10), 4800],
    ]);
    const peaks = Array.from({ length: 20 }, (_, k) => peak(output.subarray(2400 + 240 * k, 2640 + 240 * k)));
    expect(peaks).toEqual(peaks.toSorted((a, b) => a - b));
    expect(peaks[0]).toBeLessThan(0.4);
    expect(
      matchDb(
        output,
        sine(5000, 9600).map((x) => x * Math.sqrt(10)),
        8400,
      ),
    ).toBeGreaterThan(60);
  });

  it('decays to exact silence, with no state in the slow denormal range', () => {
    const filter = new GraphicFilter(8000);
    filter.setGains(0, all(-6), 0);
    const samples = new Float32Array(80000).with(0, 1);
    const ears = [samples, samples.slice()];
    filter.process(ears, ears, samples.length);
    expect(peak(samples.subarray(-100))).toBe(0);
    const states = [...filter['records']];
    expect(states.filter((state) => state !== 0 && Math.abs(state) < 1e-300)).toEqual([]);
  });
});
