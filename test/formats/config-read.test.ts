import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { readConfig } from '../../formats/config/read.js';
import { check, messageOf, read, SOURCES } from './config-schema.js';

const sources = [{ signal: 'white' }];

describe('readConfig', () => {
  it('fills defaults into the value, but not into what was given', () => {
    const { value, given } = read('durationS: "3"');
    expect(value).toMatchObject({
      durationS: 3,
      sampleRate: 48000,
      headset: { type: 'open', micNoiseDb: -90 },
    });
    expect(given).toEqual({ durationS: 3, sources });
  });

  it.each<[string, object]>([
    ['controllers: [{ type: Hybrid }]', { controllers: [{ type: 'hybrid' }] }],
    ['headset: { type: CLOSED, leakMm: "1.5" }', { headset: { type: 'closed', leakMm: 1.5 } }],
    ['headset: { micNoiseDb: −80 }', { headset: { micNoiseDb: -80 } }],
    ['sources: [{ signal: Speech_Like, loop: Yes }]', { sources: [{ signal: 'speech-like', loop: true }] }],
    ['sources: [{ signal: white, loop: off }]', { sources: [{ signal: 'white', loop: false }] }],
    ['reseat: on', { reseat: true }],
    ['version: "1"', { version: 1 }],
    ['durationS: 1e-3', { durationS: 0.001 }],
    ['%YAML 1.1\n---\ndurationS: 010', { durationS: 10 }],
    ['name: 1.10', { name: '1.10' }],
    ['name: 007', { name: '007' }],
    ['name: True', { name: 'True' }],
    ['name: 2024-01-02', { name: '2024-01-02' }],
    ['name: "two\\nlines"', { name: 'two\nlines' }],
    ["name: 'C:\\temp\\new.wav'", { name: 'C:\\temp\\new.wav' }],
    ['name: "C:\\\\temp\\\\new.wav"', { name: 'C:\\temp\\new.wav' }],
    ['room:\n\u00a0\u00a0rt60S:\u00a00.1\u00a0\nname: a\u00a0b', { room: { rt60S: 0.1 }, name: 'a\u00a0b' }],
    ['room: {rt60S: 1, sizeM: [4,5,3]}', { room: { rt60S: 1, sizeM: [4, 5, 3] } }],
    ['room:\n\trt60S: 1\n\tsizeM:\n\t\t- 4', { room: { rt60S: 1, sizeM: [4] } }],
    ['sources:\n\t- signal: white\n\t  levelDb: -3', { sources: [{ signal: 'white', levelDb: -3 }] }],
    ['sources:\n\t- signal: white\n\t\tlevelDb: -3', { sources: [{ signal: 'white', levelDb: -3 }] }],
    ['headset:\nroom: # none yet\ncontrollers:', {}],
    [`\ufeff---\r\n${SOURCES}\r\n...\r\n---\r\n# nothing\r\n---\r\n`, {}],
    ['{\n\t"sources":[{"signal":"white"}],\n\t"durationS":1.5\n}', { durationS: 1.5 }],
  ])('reads %j', (text, expected) => {
    const { given, warnings } = read(text);
    expect(given).toEqual({ sources, ...expected });
    expect(warnings).toEqual([]);
  });

  it('lets own keys win over merged ones, and earlier merges over later', () => {
    const text = `sources:
      - &quiet { signal: white, levelDb: -40 }
      - &loud { signal: speech-like, levelDb: -6, loop: true }
      - { signal: speech-like, <<: [*quiet, *loud] }
      - *quiet`;
    expect(read(text).value.sources.slice(2)).toEqual([
      { signal: 'speech-like', levelDb: -40, loop: true },
      { signal: 'white', levelDb: -40 },
    ]);
  });

  it.each([
    ['durationS:', 's.yaml:1: durationS: has no value, so the default is used'],
    ['headset: null', 's.yaml:1: headset: has no value, so the default is used'],
    ['latencySamples: 1.000', 's.yaml:1: latencySamples: read 1.000 as 1. For thousands, write 1000'],
  ])('warns of %j', (text, warning) => {
    expect(read(text).warnings).toEqual([warning]);
  });

  it('keeps a null where the schema takes one, and applies transforms once', () => {
    const schema = z.strictObject({
      a: z.number().nullable().default(1),
      b: z.number().transform((b) => 2 * b),
    });
    expect(readConfig('a: null\nb: "3"', 's.yaml', schema).value).toEqual({ a: null, b: 6 });
  });

  it('does not take a minus sign for a separator', () => {
    expect(messageOf(() => readConfig('-45', 's.yaml', z.enum(['45'])))).toContain('found -45, expected 45');
  });

  it('places a key at its line, its override, or its nearest parent', () => {
    const config = read(
      '# A comment\nsources:\n  - name: a\n    signal:\n      file: a.wav',
      'sources.a.levelDb=-3',
    );
    expect(config.place(['sources', 0, 'signal', 'file'])).toBe('s.yaml:5: sources.0.signal.file');
    expect(config.place(['sources', 0, 'loop'])).toBe('s.yaml:3: sources.0.loop');
    expect(config.place(['sources', 0, 'levelDb'])).toBe('--set sources.a.levelDb=-3: sources.0.levelDb');
    expect(config.place(['durationS'])).toBe('s.yaml: durationS');
    expect(
      messageOf(() => {
        throw config.error(['sources'], 'too quiet');
      }),
    ).toBe('s.yaml:2: sources: too quiet');
  });
});

describe('checkConfig', () => {
  it('normalizes and overrides a copy', () => {
    const data = { name: undefined, sources: [{ signal: 'White', levelDb: '-3' }] };
    const before = structuredClone(data);
    expect(check(data, 'sources.0.loop=yes').given).toStrictEqual({
      sources: [{ signal: 'white', levelDb: -3, loop: true }],
    });
    expect(data).toStrictEqual(before);
  });

  it('accepts its own output', () => {
    const { value } = read('');
    expect(check(value).value).toEqual(value);
  });

  it('names each key, without a line', () => {
    expect(messageOf(() => check({ sources: [{ signal: 'white', levelDb: NaN }], name: new Date(0) }))).toBe(
      'scenario: sources.0.levelDb: found NaN, expected a number up to 0. The number must be finite\n' +
        'scenario: name: found [object Date], expected text',
    );
  });

  it('refuses data that contains itself', () => {
    const data: Record<string, unknown> = {};
    data.room = data;
    expect(messageOf(() => check(data))).toContain('a value contains itself');
  });
});
