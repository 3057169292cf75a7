import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { readConfig } from '../../formats/config/read.js';
import { didYouMean } from '../../formats/config/suggest.js';
import { InputError } from '../../formats/input-error.js';
import { check, messageOf, problemsOf, read, schema, SOURCES } from './config-schema.js';

/** Rows of `input ⇒ the only problem, or its start or end around "…"`, with ⏎ for a line break. */
function table(rows: string): void {
  const cases = rows
    .trim()
    .split('\n')
    .map((row) => row.trim().split(' ⇒ '));
  it.each(cases)('%s', (text, expected) => {
    const message = problemsOf(text.replaceAll('⏎', '\n').replaceAll('⇥', '\t'));
    const parts = expected.split(' … ').map((part) => part.replace(/[^\w ]/g, '\\$&'));
    expect(message).toMatch(new RegExp(`^s\\.yaml:${parts.join('.*')}.*$`));
  });
}

describe('numbers', () => {
  table(`
    durationS: 1,5 ⇒ 1: durationS: found "1,5", … That is a decimal comma: write 1.5
    room: { rt60S: 0,08 } ⇒ 1: room.rt60S: found "0,08", … decimal comma: write 0.08
    room: { rt60S: 0,080, sizeM: [] } ⇒ 1: room.rt60S: … decimal comma: write 0.080
    room: { rt60S: 1, sizeM: [4,5, 3] } ⇒ 1: room.sizeM.0: … write 4.5, or put a space after the comma
    room: { rt60S: 1, sizeM: [0,08] } ⇒ 1: room.sizeM.0: … write 0.08
    controllers: [{ module: a, options: { gain: 0,5 } }] ⇒ 1: controllers.0.options.gain: … write 0.5
    sampleRate: 48,000 ⇒ 1: sampleRate: … ambiguous: write 48000 if it separates thousands, or 48 if
    sampleRate: 48 000 ⇒ 1: sampleRate: … Leave out the separators: write 48000
    durationS: 1.234,5 ⇒ 1: durationS: … decimal comma: write 1234.5
    sampleRate: 44.1 kHz ⇒ 1: sampleRate: found "44.1 kHz", … Write it in Hz, without a unit: 44100
    durationS: 500ms ⇒ 1: durationS: … Write it in seconds, without a unit: 0.5
    expect: { gainDb: { min: 15 dB } } ⇒ 1: expect.gainDb.min: … Write it in dB, without a unit: 15
    durationS: .nan ⇒ 1: durationS: found .nan, … must be finite
    durationS: 1e999 ⇒ 1: durationS: found 1e999, … must be finite
    controllers: [{ module: a, options: { gain: -.inf } }] ⇒ 1: controllers.0.options.gain: … must be finite
    durationS: 0 ⇒ 1: durationS: found 0, expected a number above 0 and up to 3600
    durationS: "" ⇒ 1: durationS: found "", expected a number
    durationS: true ⇒ 1: durationS: found true, expected a number
    sampleRate: 44100.5 ⇒ 1: sampleRate: found 44100.5, expected a whole number from 8000 to 192000
  `);

  it('offers no number where the unit cannot be converted', () => {
    expect(problemsOf('latencySamples: 10 ms')).toMatch(/Write it in samples, without a unit$/);
  });
});

describe('keys', () => {
  table(`
    duration: 2 ⇒ 1: duration: unknown key. Did you mean "durationS" (in seconds)?
    sample_rate: 8000 ⇒ 1: sample_rate: unknown key. Did you mean "sampleRate"?
    room: { rt60: 1 } ⇒ 1: room.rt60: unknown key. Did you mean "rt60S"
    room: { rt60S: 1, walls: 4 } ⇒ 1: room.walls: unknown key. Valid keys here: rt60S, sizeM
    micNoiseDb: -80 ⇒ 1: micNoiseDb: unknown key. It belongs one level down, under "headset"
    room:⏎  rt60S: 1⏎  ${SOURCES} ⇒ 3: room.sources: unknown key. Does it belong one level up, at the top level?
    headset.type: closed ⇒ 1: headset.type: unknown key. Nest it: headset: { type:
    room: { rt60S:1 } ⇒ 1: room.rt60S:1: unknown key. Write "rt60S: 1"
    name: a⏎name: b ⇒ 2: name: given twice, first at s.yaml:1
    sources:⏎- signal: white⏎  signal: white ⇒ 3: sources.0.signal: given twice, … start a new item with "- "
    name: a⏎room: {} ⇒ 2: room.rt60S: missing, expected a number of at least 0
    # no sources ⇒  sources: missing, expected a list
    version: 2⏎novelty: 1 ⇒ 1: version: found 2, … up to version 1. The file needs a newer earbench
    __proto__: { polluted: 1 } ⇒ 1: __proto__: unknown key
    constructor: 1 ⇒ 1: constructor: unknown key
    expect: { __proto__: { min: 1 } } ⇒ 1: expect.__proto__: this name cannot be used as a key
  `);
});

describe('unions and shapes', () => {
  table(`
    sources: [{ signal: wite }] ⇒ 1: sources.0.signal: found "wite", expected white, speech-like or { file: … Did you mean "white"?
    sources: [{ signal: white.wav }] ⇒ 1: sources.0.signal: … Write { file: white.wav }
    sources: [{ signal: { fil: a } }] ⇒ 1: sources.0.signal.fil: unknown key. Did you mean "file"?
    sources: [{ signal: { file: a, channels: [1] } }] ⇒ 1: sources.0.signal.channels: found a list of 1 item, expected a list of 2
    sources: [{ signal: { file: a, channels: [0, 1] } }] ⇒ 1: sources.0.signal.channels.0: found 0, expected a whole number of at least 1
    sources:⏎  signal: white ⇒ 1: sources: found a map, expected a list. Start each item with "- "
    sources: [] ⇒ 1: sources: found an empty list, expected at least 1 item
    room:⏎  rt60S: 1⏎  sizeM: 4, 5, 3 ⇒ 3: room.sizeM: … square brackets: [4, 5, 3]
    headset: closed ⇒ 1: headset: … Write { type: closed }
    headset: { leakMm: 1 } ⇒ 1: headset.leakMm: applies to type closed, not to open
    headset: { typ: closed, leakMm: 1 } ⇒ 1: headset.typ: unknown key. Did you mean "type"?
    head: {} ⇒ 1: head.radiusMm: missing, expected a number. Or give "sofa" instead
    sources: [{ noise: white }] ⇒ 1: sources.0.noise: unknown key. Did you mean "signal"?
    head: { sofaa: a } ⇒ 1: head.sofaa: unknown key. Did you mean "sofa"?
    head: { radiusMm: 80, sofa: a } ⇒ 1: head.sofa: cannot be combined with "radiusMm"
    controllers: hybrid ⇒ 1: controllers: … Write [{ type: hybrid }]
    controllers: [{ id: a }] ⇒ 1: controllers.0.type: missing, expected passive or hybrid. Or give "module"
    controllers: [{ type: hybird }] ⇒ 1: controllers.0.type: found "hybird", expected passive or hybrid. Did you mean "hybrid"?
    controllers: [{ type: Hybrid, stepSize: 2 }] ⇒ 1: controllers.0.stepSize: found 2, expected a number above 0 and below 2
    controllers: [{ modul: a }] ⇒ 1: controllers.0.modul: unknown key. Did you mean "module"?
    reseat: false ⇒ 1: reseat: found false, expected true or { atS:
  `);
});

describe("the schema's own messages", () => {
  table(`
    controllers: [{ module: a, id: A }] ⇒ 1: controllers.0.id: use small letters and hyphens
    expect:⏎  a.b: { min: 2, max: 1 } ⇒ 2: expect.a.b: min is above max
    reseat:⏎  atS: 5 ⇒ 2: reseat.atS: comes after the end
  `);
});

describe('syntax', () => {
  table(String.raw`
    name: Case III: two talkers ⇒ 1: found a second ": " on the line
    name: a⏎⏎  durationS: 2 ⇒ 3: this line is indented under a key that already has a value
    room:⏎    rt60S: 1⏎  sizeM: [] ⇒ 3: this line is not indented like its neighbors
    sources:⏎  - signal: white⏎ - signal: white ⇒ 3: this line is not indented like its neighbors
    sources:⏎  -signal: white⏎   loop: true ⇒ 2: put a space after the "-"
    durationS: - 2 ⇒ 1: found "- " after a key
    name: a⏎durationS:2 ⇒ 2: put a space after the colon
    durationS = 2 ⇒ 1: found "=", expected "key: value"
    room: { rt60S: 1⏎name: a ⇒ 1: the "{" is never closed
    room: { rt60S: 1 sizeM: [] } ⇒ 1: expected a comma
    name: "a⏎durationS: 2 ⇒ 1: the quote " is never closed
    name: "C:\Users\a.wav" ⇒ 1: a backslash inside double quotes … single quotes, or with forward slashes
    name: "takes\new.wav" ⇒ 1: name: a backslash inside double quotes
    name: *new ⇒ 1: name: *new refers to an anchor &new, but none comes before it
    durationS: >15 ⇒ 1: a value starts with ">"
    name: !important ⇒ 1: a value starts with "!"
    room: { <<: 3, rt60S: 1 } ⇒ 1: room: "<<" merges maps
    name: a⏎---⏎name: b ⇒ 2: a second document starts here
    room:⏎    sizeM:⏎⇥rt60S: 1 ⇒ 3: tabs and spaces are mixed
  `);
});

it('names a code fence that was pasted along', () => {
  expect(problemsOf(`\`\`\`yaml\n${SOURCES}\n\`\`\``)).toContain('s.yaml:1: found a Markdown code fence');
});

it('takes "off" for "none", not for "offline"', () => {
  expect(messageOf(() => readConfig('off', 's.yaml', z.enum(['offline', 'none'])))).toContain(
    'Did you mean "none"?',
  );
});

it('offers every variant while no key settles on one', () => {
  expect(problemsOf('head: { path: a }').split('\n')).toEqual([
    's.yaml:1: head.path: unknown key. Valid keys here: radiusMm; or sofa',
    's.yaml:1: head.radiusMm: missing, expected a number. Or give "sofa" instead',
  ]);
});

describe('the list of problems', () => {
  it('is in file order, with each source line once, and overrides last', () => {
    const text = 'sources:\n  - { loop: maybe, signal: white, levelDb: 3 }\nname: a\nname: b';
    expect(messageOf(() => read(text, 'sampleRate=1')).split('\n')).toEqual([
      's.yaml:2: sources.0.loop: found "maybe", expected true or false',
      's.yaml:2: sources.0.levelDb: found 3, expected a number up to 0',
      '    2 | - { loop: maybe, signal: white, levelDb: 3 }',
      's.yaml:4: name: given twice, first at s.yaml:3. Keep one',
      '    4 | name: b',
      '--set sampleRate=1: found 1, expected a whole number from 8000 to 192000',
    ]);
  });

  it('stops at ten', () => {
    const lines = problemsOf(`sources:\n${'- signal: 3\n'.repeat(14)}`).split('\n');
    expect(lines).toHaveLength(11);
    expect(lines[10]).toBe('and 4 more');
  });

  it('goes on past a misspelled type', () => {
    expect(problemsOf('headset: { type: closd, leakMm: x }')).toContain('headset.leakMm: found "x"');
  });

  it("names an anchor's mistake once", () => {
    expect(problemsOf('sources:\n- &a { signal: 3 }\n- *a\n- *a').split('\n')).toHaveLength(1);
  });

  it('shows control characters instead of printing them', () => {
    expect(messageOf(() => read('durationS: a\x1b[2Jb'))).not.toContain('\x1b');
  });
});

describe('limits', () => {
  const doubling = Array.from({ length: 9 }, (_, i) => `k${i + 1}: &k${i + 1} [${`*k${i}, `.repeat(9)}]`);
  it.each([
    ['aliases that multiply', `k0: &k0 1\n${doubling.join('\n')}`, 'more than 100000 keys and values'],
    [
      'aliases of a long text',
      `name: &a ${'a'.repeat(100_000)}\nroom: [${'*a,'.repeat(200)}]`,
      'more than 100000 keys and values',
    ],
    ['an alias inside its anchor', 'room: &a { <<: *a }', 'a value contains itself'],
    ['deep brackets', `name: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, 'nested more than 32 levels'],
    ['deep lists', `name:\n${'- '.repeat(20_000)}a`, 'nested more than 32 levels'],
    ['a huge file', '#'.repeat(1_000_001), 'expected at most 1000000'],
  ])('refuses %s', (_, text, expected) => {
    expect(problemsOf(text)).toContain(expected);
  });
});

describe('didYouMean', () => {
  const keys = ['min', 'max', 'seed', 'durationS', 'latencySamples', 'sampleRate', 'azimuthDeg'];
  it.each([
    ['mni', 'min'],
    ['Sample-Rate', 'sampleRate'],
    ['rate', 'sampleRate'],
    ['latencyMs', 'latencySamples'],
    ['azimut', 'azimuthDeg'],
    ['minimum', 'min'],
    ['gain', undefined],
    ['x', undefined],
    ['', undefined],
  ])('takes %j for %j', (word, meant) => {
    expect(didYouMean(word, keys)).toBe(meant);
  });
});

describe('any input', () => {
  const words =
    'sources signal file controllers type hybrid headset closed expect min room rt60S version 0 1 __proto__';
  const word = fc.constantFrom(...words.split(' '));
  const mark = fc.constantFrom(
    ...' \n\t{}[],:-#"\'\\|>!?%.=\u00a0',
    ': ',
    '\n  ',
    '- ',
    '&a ',
    '*a',
    '<<: ',
    '---\n',
    'null',
  );
  const soup = (maxLength: number) =>
    fc.array(fc.oneof(word, mark), { maxLength }).map((parts) => parts.join(''));
  const key = fc.array(word, { minLength: 1, maxLength: 4 }).map((parts) => parts.join('.'));
  const overrides = fc.array(
    fc.tuple(key, soup(3)).map((parts) => parts.join('=')),
    { maxLength: 2 },
  );
  const VALID =
    'headset: { type: closed }\nsources:\n  - signal: { file: a, channels: [1, 2] }\nexpect:\n  a.b: { min: 1 }\n';
  const edited = fc
    .tuple(fc.nat(VALID.length), fc.nat(4), soup(3))
    .map(([at, cut, insert]) => VALID.slice(0, at) + insert + VALID.slice(at + cut));
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 4 },
      word,
      fc.anything({ maxDepth: 0 }),
      fc.array(tie('data'), { maxLength: 2 }),
      fc.dictionary(word, tie('data'), { maxKeys: 3 }),
    ),
  }));

  function expectValueOrInputError(action: () => { value: unknown; given: unknown }): void {
    let config;
    try {
      config = action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^(s\.yaml|scenario|--set )/);
      expect(error.message).not.toMatch(/Invalid input|undefined/);
      return;
    }
    expect(schema.parse(config.given)).toEqual(config.value);
  }

  it('gives a value or an InputError, as text', () => {
    const property = fc.property(
      fc.oneof(soup(30), edited, fc.string({ unit: 'binary' })),
      overrides,
      (text, sets) => expectValueOrInputError(() => read(text, ...sets)),
    );
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  it('gives a value or an InputError, as data', () => {
    const property = fc.property(data, overrides, (value, sets) =>
      expectValueOrInputError(() => check(value, ...sets)),
    );
    fc.assert(property, { seed: 2, numRuns: 3000 });
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
});
