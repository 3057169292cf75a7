import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { apoResponses } from '../../formats/equalizer/apo-response.js';
import { isApo, readApo } from '../../formats/equalizer/read-apo.js';
import { InputError } from '../../formats/input-error.js';
import { gainDb, matchDb } from '../support/signals.js';
import { itWithSox } from '../support/sox.js';

const read = (text) => readApo(Buffer.from(text), 'eq');
const taps = (text, rate = 48000) => apoResponses(read(text), rate, 'eq').channels;

itWithSox.each([
  ['PK Fc 1000 Hz Gain -6,5 dB Q 1,41', 'equalizer 1000 1.41q -6.5'],
  ['PK Fc 9000 Hz Gain 4 dB BW Oct 0.5', 'equalizer 9000 0.5o 4'],
  ['LSC Fc 105 Hz Gain 6.4 dB Q 0.7', 'bass 6.4 105 0.7q'],
  ['HSC 6 dB Fc 5000 Hz Gain -4 dB', 'treble -4 5000 0.5s'],
  ['LS Fc 300 Hz Gain 5 dB', 'bass 5 300 0.9s'],
  ['HS 12dB Fc 1000 Hz Gain 8 dB', 'treble 8 794.328 1s'],
  ['LP Fc 2000 Hz', 'lowpass 2000'],
  ['HPQ Fc 30 Hz Q 2', 'highpass 30 2q'],
  ['BP Fc 700 Hz Q 3', 'bandpass 700 3q'],
  ['NO Fc 800 Hz', 'bandreject 800 30q'],
  ['AP Fc 900 Hz Q 0.6', 'allpass 900 0.6q'],
])('realizes %s as sox does %s', (filter, effect) => {
  const impulse = new Float32Array(48000);
  impulse[0] = 0.1;
  const args = `-t f32 -r 48000 -c 1 - -t f32 - ${effect}`.split(' ');
  const reference = new Float32Array(new Uint8Array(execFileSync('sox', args, { input: impulse })).buffer);
  expect(matchDb(taps(`Preamp: -15 dB\nPreamp: -5dB\nFilter: ON ${filter}`)[0], reference)).toBeGreaterThan(
    70,
  );
});

it('moves a shelf from its corner to its center', () => {
  expect(gainDb(taps('Filter 1: ON LS Fc 105 Hz Gain 6.4 dB Q 0.7')[0], 126.7)).toBeCloseTo(3.2, 1);
});

it('follows a GraphicEQ curve over log frequency, and holds its ends', () => {
  const [h] = taps('GraphicEQ: 100 -6; 400 0; 6400 -12,0;');
  for (const [hz, db] of [
    [20, -6],
    [200, -3],
    [1600, -6],
    [15000, -12],
  ])
    expect(gainDb(h, hz)).toBeCloseTo(db, 1);
});

it('sends lines to the chosen channels', () => {
  const text =
    '# mine\nPreamp: -1 dB\nChannel: R\nPreamp: -2 dB # quiet\nFilter 2: OFF IIR\nChannel: all\nPreamp: -4 dB';
  expect(taps(text).map((h) => gainDb(h, 1000).toFixed(2))).toEqual(['-5.00', '-7.00']);
});

it("reads REW's export, with its thousands", () => {
  const { chains, warnings } = read(
    'Filter Settings file\n\nRoom EQ V5.20\nNotes:\nEqualiser: Generic\nFilter  1: ON  PK   Fc  1,250 Hz  Gain -3.0 dB  Q 2.000\nFilter  2: ON  None\n',
  );
  expect(chains[0].filters).toEqual([{ type: 'peak', frequencyHz: 1250, gainDb: -3, q: 2, line: 6 }]);
  expect(warnings).toEqual([expect.stringContaining('eq:6: read "Fc 1,250" as 1250 Hz')]);
});

it('keeps the skirt of a band above half the rate', () => {
  const text = 'Filter: ON PK Fc 9000 Hz Gain 9 dB Q 0.7';
  const { channels, warnings } = apoResponses(read(text), 16000, 'eq');
  expect(gainDb(channels[0], 6000, 16000)).toBeCloseTo(gainDb(taps(text)[0], 6000), 1);
  expect(warnings).toEqual([expect.stringContaining('designed at 48000 Hz')]);
});

it.each([
  ['Include: other.txt', '"Include: other.txt"'],
  ['Filter: ON IIR Order 1', 'the filter type "IIR"'],
  ['Filter: ON PK Fc 100 Hz Gain 1 dB', 'a PK filter without a width'],
  ['Filter: ON PK Fc 100 Hz Gain 1 dB Q 0', '"0"; expected a Q'],
  ['Filter: ON PK Fc 1 kHz Gain 1 dB Q 1', '"kHz'],
  ['Filter: ON PK Fc 105.000 Hz Gain 1 dB Q 1', 'a filter at 105000 Hz'],
  ['Channel: LFE', 'the channel "LFE"'],
  ['GraphicEQ: 20 1 30 2', '"20 1 30 2"'],
])('refuses %s by its line', (line, found) => {
  expect(() => taps(`Preamp: 0 dB\n${line}`)).toThrow(`eq:2: found ${found}`);
});

it('does not take a curve for an equalizer because of its header', () => {
  expect(isApo(Buffer.from('Channel: L\nPreamp: 20 dB\n20 1\n30 2\n'))).toBe(false);
});

it('gives finite values or an InputError for any mangled file', () => {
  const words =
    'Preamp: -3 dB \n Filter 1: ON LS Fc 105 Hz Gain 6.4 dB Q 0.7 \n Channel: L \n Filter: ON HSC 6 dB Fc 900 Hz Gain 40 dB \n GraphicEQ: 20 1; 99 -2'.split(
      ' ',
    );
  const word = fc.constantFrom(
    ...words,
    '',
    '0',
    '1e999',
    '-',
    '0.001',
    '119',
    ',',
    '#',
    'BW Oct',
    'constructor',
  );
  const edits = fc.array(fc.tuple(fc.nat(words.length), fc.oneof(word, fc.string())), { maxLength: 3 });
  const survives = (changes) => {
    const text = Object.assign([...words], Object.fromEntries(changes)).join(' ');
    try {
      return !JSON.stringify(read(text).chains).includes('null');
    } catch (error) {
      return error instanceof InputError && /^eq(:\d+)?: /.test(error.message);
    }
  };
  fc.assert(fc.property(edits, survives), { seed: 1, numRuns: 3000 });
});
