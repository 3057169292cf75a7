import { expect, it } from 'vitest';
import { Random } from '../../dsp/random.js';
import { SIGNALS } from '../../dsp/signals/index.js';
import { powerOf, spectrumOf } from '../../dsp/spectrum.js';
import { powerDb } from '../support/signals.js';

function render(name, seconds, sampleRate = 48000) {
  const block = new Float32Array(seconds * sampleRate);
  SIGNALS[name](-20, new Random(1, 'test'), sampleRate)(block);
  return block;
}

function octavesDb(signal, sampleRate) {
  const size = 1 << 19;
  const power = powerOf(spectrumOf(signal.subarray(0, size), size));
  const bin = (hz) => Math.round((hz * size) / sampleRate);
  return [125, 500, 2000, 8000].map(
    (hz) => 10 * Math.log10(power.subarray(bin(hz), bin(2 * hz)).reduce((a, b) => a + b)),
  );
}

it.each(Object.keys(SIGNALS))('plays %s at the RMS level asked for', (name) => {
  for (const sampleRate of [8000, 48000])
    expect(Math.abs(powerDb(render(name, 12, sampleRate)) + 20)).toBeLessThan(0.3);
});

it.each([44100, 96000])('gives each octave of pink noise the same power at %i Hz', (sampleRate) => {
  const levels = octavesDb(render('pink', 12, sampleRate), sampleRate);
  expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(1);
});

it('doubles the power of white noise with each octave', () => {
  const levels = octavesDb(render('white', 12), 48000);
  expect(levels[3] - levels[0]).toBeCloseTo(6 * 3.01, 0);
});

it('leaves pauses in speech-like sound', () => {
  const speech = render('speech-like', 6);
  const silent = speech.filter((value) => value === 0).length / speech.length;
  expect(silent).toBeGreaterThan(0.05);
  expect(silent).toBeLessThan(0.4);
});
