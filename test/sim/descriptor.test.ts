import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { bankResponse, CENTERS_HZ } from '../../dsp/descriptor/bands.js';
import { spectrumOf } from '../../dsp/spectrum.js';
import { decodeAudio } from '../../formats/audio.js';
import { readDescriptors } from '../../formats/descriptors.js';
import { exportWord } from '../../sim/descriptor/export.js';
import { simulateListeners } from '../../sim/descriptor/simulate.js';
import { dataFile, describeWithData } from '../support/data.js';

describeWithData("simulated listeners with SocialEQ's curves", () => {
  it('teach the Bayesian learner in 10 ratings what takes the slopes 25', () => {
    const curves = readDescriptors(readFileSync(dataFile('descriptors/socialeq.csv')), 'socialeq.csv');
    expect(curves).toHaveLength(1595);
    const { testRetest, methods } = simulateListeners(
      curves.filter((_, i) => i % 10 === 0),
      1,
    );
    const at = (name, count) => methods[name].byRatings.find(({ ratings }) => ratings === count).median;
    expect(Math.abs(testRetest - 0.69)).toBeLessThan(0.02);
    expect(Math.abs(at('slopes', 25) - 0.94)).toBeLessThan(0.02);
    expect(at('bayesian', 10)).toBeGreaterThan(at('slopes', 25));
    expect(methods.bayesian.atStop.median).toBeGreaterThan(0.95);
  });
});

it.each([
  ['', 'c.csv: found no curves'],
  ['warm,1,2', 'c.csv:1: expected a row that ends in 40 band values, found 3'],
  [`\n${'1,'.repeat(39)}x`, 'c.csv:2: found "x" for band 40'],
  [`${'1,'.repeat(39)}1`, 'c.csv:1: the curve is flat'],
])('refuses the curves %j', (text, message) => {
  expect(() => readDescriptors(new TextEncoder().encode(text), 'c.csv')).toThrow(message);
});

it.each([6, -20])(
  'exports a filter that sounds as the slider does at %d dB, and never boosts',
  async (amountDb) => {
    const weights = CENTERS_HZ.map((_, k) => Math.cos(k / 5));
    const bytes = exportWord('warm', weights, { format: 'wav', amountDb, sampleRate: 48000, target: 'flat' });
    const { re, im } = spectrumOf((await decodeAudio(bytes, 'eq.wav')).channels[0], 65536);
    const levels = CENTERS_HZ.map((hz) => Math.round((hz / 48000) * 65536)).map(
      (bin) => 20 * Math.log10(Math.hypot(re[bin], im[bin])),
    );
    const played = bankResponse(Float64Array.from(weights, (weight) => amountDb * weight));
    // The fit smooths what lies above 10 kHz, the last six bands.
    const errors = levels.slice(0, -6).map((db, k) => db - 20 * Math.log10(played(CENTERS_HZ[k])));
    expect(Math.max(...errors) - Math.min(...errors)).toBeLessThan(0.1 * Math.abs(amountDb));
    expect(Math.max(...levels)).toBeLessThan(0.05);
  },
);
