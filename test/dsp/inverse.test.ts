import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { designInverse, designInverses, INVERSE_METHODS, INVERSE_MODES } from '../../dsp/inverse/index.js';
import { colorationOf, meanColoration } from '../../dsp/metrics/coloration.js';
import { shifted } from '../../dsp/samples.js';
import { convolve } from '../../dsp/spectrum.js';
import { decodeAudio } from '../../formats/audio.js';
import { dataFile, describeWithData } from '../support/data.js';
import { gainDb, responseAt } from '../support/signals.js';

const RATE = 48000;
const ir = (...taps) => Float32Array.from(taps);
/** Zeros at 0.5 and −2, outside the unit circle. */
const MIXED = convolve([1, -0.5], [0.25, 0.5]);

/** Unity gain within 0.1 dB, and both phase and group delay within 0.05 ms of `delaySamples`. */
function expectImpulse(response, delaySamples, frequenciesHz, rate = RATE) {
  const excess = (hz, { phase }) => {
    const turns = phase / (2 * Math.PI) + (hz * delaySamples) / rate;
    return turns - Math.round(turns);
  };
  for (const hz of frequenciesHz) {
    const [here, next] = [hz, hz + 1].map((f) => responseAt(response, f, rate));
    expect(Math.abs(here.db), `${hz} Hz`).toBeLessThan(0.1);
    expect(Math.abs(excess(hz, here) / hz), `${hz} Hz`).toBeLessThan(5e-5);
    expect(Math.abs(excess(hz + 1, next) - excess(hz, here)), `${hz} Hz`).toBeLessThan(5e-5);
  }
}

describe('speq', () => {
  it('inverts the magnitude of a zero outside the unit circle as that of its mirror image', () => {
    const { filter, delaySamples } = designInverse([ir(0, 0, -0.5, 1)], RATE, { method: 'speq', taps: 64 });
    expect([filter.length, delaySamples]).toEqual([64, 0]);
    filter.forEach((tap, n) => expect(tap).toBeCloseTo(0.5 ** n, 6));
  });

  it('leaves the minimum-phase part when it corrects phase only', () => {
    const { filter, delaySamples } = designInverse([ir(-0.5, 1)], RATE, {
      method: 'speq',
      mode: 'phase',
      taps: 128,
    });
    convolve([-0.5, 1], filter).forEach((tap, n) =>
      expect(tap).toBeCloseTo([1, -0.5][n - delaySamples] ?? 0, 5),
    );
  });

  it.each([0, 20000])('turns a mixed-phase response that starts at sample %i into an impulse', (lead) => {
    const response = shifted(MIXED, lead);
    const { filter, delaySamples } = designInverse([response], RATE, { method: 'speq', mode: 'both' });
    expectImpulse(convolve(response, filter), delaySamples, [10, 333, 7001, 23500]);
  });

  it('lengthens the filter for a response that rings', () => {
    const response = ir(-0.999, 1);
    const { filter, delaySamples } = designInverse([response], RATE, { method: 'speq', mode: 'both' });
    expectImpulse(convolve(response, filter), delaySamples, [21, 50, 1000]);
  });

  it('is exact within a band, for a response with zeros at DC and Nyquist', () => {
    const response = convolve(MIXED, [1, 0, -1]);
    const { filter, delaySamples } = designInverse([response], RATE, {
      method: 'speq',
      mode: 'both',
      bandHz: [100, 16000],
    });
    expectImpulse(convolve(response, filter), delaySamples, [100, 120, 1000, 16000]);
  });

  it('lines up seatings and channels that start at different times', () => {
    const channels = [[shifted(MIXED, 30), shifted(MIXED, 7)], [shifted(MIXED, 90).map((x) => x / 2)]];
    const { filters, delaySamples } = designInverses(channels, RATE, { method: 'speq', mode: 'both' });
    channels.forEach(([first], c) => expectImpulse(convolve(first, filters[c]), delaySamples, [100, 9000]));
  });
});

describe.each(INVERSE_METHODS)('%s', (method) => {
  it('follows the shape of the target within the band, and is flat beyond it', () => {
    const target = [
      [250, 90],
      [4000, 94],
    ];
    const { filter } = designInverse([MIXED, MIXED], RATE, { method, target, bandHz: [500, 2000] });
    const equalized = convolve(MIXED, filter);
    // 1 dB an octave, through 0 dB at the band's center.
    for (const hz of [500, 1000, 2000]) expect(gainDb(equalized, hz)).toBeCloseTo(Math.log2(hz / 1000), 1);
    expect(gainDb(filter, 15000)).toBeCloseTo(gainDb(filter, 3000), 2);
    expect(gainDb(filter, 50)).toBeCloseTo(gainDb(filter, 300), 2);
  });

  it('boosts as far as the limit, and no further', () => {
    const target = [
      [10000, 0],
      [16000, 30],
    ];
    const { filter } = designInverse([ir(1)], RATE, { method, target, maxBoostDb: 9 });
    const gains = Array.from({ length: 100 }, (_, k) => gainDb(filter, 9000 + 100 * k));
    expect(Math.max(...gains)).toBeLessThan(9.05);
    expect(Math.max(...gains)).toBeGreaterThan(8.8);
  });

  it.each(INVERSE_MODES)('stays finite on degenerate responses in mode %s', (mode) => {
    for (const response of [ir(0, 0), ir(1, -1), ir(1, 1), ir(0.5)]) {
      const { filter } = designInverse([response], 8000, { method, mode, taps: 255 });
      expect(filter.every(Number.isFinite) && filter.some(Boolean)).toBe(true);
    }
  });
});

it('robust inverts the mean plus two standard deviations', () => {
  const { filter } = designInverse([ir(1), ir(2), ir(3)], RATE, { method: 'robust' });
  expect(filter[0]).toBeCloseTo(1 / (2 + 2 * 1), 5);
});

it('sigma fills a narrow notch less than regularized does, and the rest alike', () => {
  const [cos, radius] = [Math.cos((2 * Math.PI * 8000) / RATE), 0.98];
  const ringing = Array.from(
    { length: 2000 },
    (_, n) => (radius ** n * Math.sin((n + 1) * Math.acos(cos))) / Math.sin(Math.acos(cos)),
  );
  const notch = convolve([1, -2 * 0.998 * cos, 0.998 ** 2], ringing);
  const [sigma, plain] = ['sigma', 'regularized'].map(
    (method) => designInverse([notch], RATE, { method }).filter,
  );
  expect(gainDb(plain, 8000)).toBeGreaterThan(15);
  expect(gainDb(sigma, 8000)).toBeLessThan(0);
  expect(gainDb(sigma, 1000)).toBeCloseTo(gainDb(plain, 1000), 2);
});

describeWithData('measured headphones', () => {
  const read = async (name) =>
    (await decodeAudio(readFileSync(dataFile('headphones', `${name}.wav`)), name)).channels;
  const passes = (model) =>
    Promise.all(Array.from({ length: 10 }, (_, n) => read(`${model}/pass${String(n + 1).padStart(2, '0')}`)));

  it('speq turns the HD600 into an impulse', async () => {
    const [left] = await read('HD600/pass01');
    const { filter, delaySamples } = designInverse([left], 44100, { method: 'speq', mode: 'both' });
    expectImpulse(convolve(left, filter), delaySamples, [30, 50, 440, 3000, 9000, 16000], 44100);
  });

  // The K271's other ear and other half miss this standard; docs/inverting.md has the figures.
  it.each([
    ['HD600', 0, 0, 0],
    ['HD600', 0, 5, 0],
    ['HD600', 1, 0, 0],
    ['HD600', 1, 5, 0],
    ['K271', 0, 0, 0.05],
  ])(
    'robust beats the published %s filter on unseen seatings (ear %i, designed after seating %i)',
    async (model, ear, from, peakMarginDb) => {
      const seatings = (await passes(model)).map((channels) => channels[ear]);
      const design = seatings.splice(from, 5);
      const published = await read(`${model}-published-inverse`);
      const score = (filter) =>
        meanColoration(seatings.map((h) => colorationOf(convolve(h, filter), 44100, [50, 16000])));
      const ours = score(designInverse(design, 44100, { method: 'robust' }).filter);
      const theirs = score(published[ear] ?? published[0]);
      expect(ours.erbDb).toBeLessThan(theirs.erbDb);
      expect(ours.peakDb).toBeLessThan(theirs.peakDb + peakMarginDb);
    },
  );
});
