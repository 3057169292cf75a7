import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { formatKeyPath, parseKeyPath, setKey } from '../../formats/config/key-path.js';
import { messageOf, problemsOf, read, schema } from './config-schema.js';

const TWO_HYBRIDS = 'controllers: [{ type: hybrid, id: slow }, { type: Hybrid }, { type: passive, id: off }]';

describe('--set', () => {
  it.each<[string, string, object]>([
    ['durationS: 1', 'durationS=3 durationS=4', { durationS: 4 }],
    ['durationS: wrong', 'durationS=3', { durationS: 3 }],
    ['', 'name=1.10', { name: '1.10' }],
    ['', 'name=a=b', { name: 'a=b' }],
    ['', 'sources[0].levelDb=-3', { sources: [{ signal: 'white', levelDb: -3 }] }],
    ['', 'sources.0.signal.file=a.wav', { sources: [{ signal: { file: 'a.wav' } }] }],
    ['', 'sources.1.signal=White', { sources: [{ signal: 'white' }, { signal: 'white' }] }],
    ['', 'headset.micNoiseDb=-80', { headset: { micNoiseDb: -80 } }],
    ['headset:', 'headset.leakMm=1 headset.type=closed', { headset: { type: 'closed', leakMm: 1 } }],
    ['', 'head.sofa=a.sofa', { head: { sofa: 'a.sofa' } }],
    ['', 'room.rt60S=1 room.sizeM.0=4', { room: { rt60S: 1, sizeM: [4] } }],
    ['', 'controllers.0.stepSize=0.2', { controllers: [{ type: 'hybrid', stepSize: 0.2 }] }],
    ['', 'controllers.hybrid.stepSize=0.2', { controllers: [{ type: 'hybrid', stepSize: 0.2 }] }],
    ['', 'controllers.1.type=passive', { controllers: [{ type: 'hybrid' }, { type: 'passive' }] }],
    ['room: { rt60S: 1 }', 'room=null', {}],
    ['', 'room.rt60S=null', {}],
    [TWO_HYBRIDS, 'controllers.slow=null controllers.passive=null', { controllers: [{ type: 'hybrid' }] }],
    ['', 'expect.hybrid.left.gainDb.min=15', { expect: { 'hybrid.left.gainDb': { min: 15 } } }],
    ['', 'expect["a.min"].max=1', { expect: { 'a.min': { max: 1 } } }],
    ['', 'expect.a.b={"min":1}', { expect: { 'a.b': { min: 1 } } }],
    [
      'expect: { a: {}, a.b: { min: 1 } }',
      'expect.a.b.max=2',
      { expect: { a: {}, 'a.b': { min: 1, max: 2 } } },
    ],
    [
      'expect: { a.b: { min: 1 }, c.d: {} }',
      'expect.a.b.min=null expect.c.d=null',
      { expect: { 'a.b': {} } },
    ],
    [
      'controllers: [{ module: m }]',
      'controllers.0.options.a.b=1',
      { controllers: [{ module: 'm', options: { a: { b: 1 } } }] },
    ],
  ])('%j with %s', (text, overrides, expected) => {
    expect(read(text, ...overrides.split(' ')).given).toEqual({
      sources: [{ signal: 'white' }],
      ...expected,
    });
  });

  it('reads the value as YAML, but never as a comment', () => {
    const { value } = read('', 'sources.0.signal={file: a.wav}', 'name=Take #2');
    expect(value).toMatchObject({ name: 'Take #2', sources: [{ signal: { file: 'a.wav' } }] });
  });

  it('gives a bare type to the item that has no id', () => {
    const { controllers } = read(TWO_HYBRIDS, 'controllers.hybrid.stepSize=1').value;
    expect(controllers).toMatchObject([{ stepSize: 0.1 }, { stepSize: 1 }, {}]);
  });

  it('changes one use of an anchor only', () => {
    const { sources } = read('sources: [&a { signal: white }, *a]', 'sources.1.levelDb=-3').value;
    expect(sources).toEqual([{ signal: 'white' }, { signal: 'white', levelDb: -3 }]);
  });

  it("leaves the schema's defaults alone", () => {
    read('', 'controllers.0.stepSize=1');
    expect(read('').value.controllers).toEqual([{ type: 'hybrid', stepSize: 0.1 }]);
  });

  it('keeps lines right after an item is removed', () => {
    const config = read('sources:\n- signal: white\n- signal: white', 'sources.0=null');
    expect(config.place(['sources', 0])).toBe('s.yaml:3: sources.0');
  });

  it.each([
    ['durationS', 'expected key.path=value'],
    ['durationS=', 'expected a value after the "=", or null to remove the key'],
    ['durationS=1,5', 'found "1,5"'],
    ['duration=1', 'unknown key. Did you mean "durationS"'],
    ['hedset=null', 'unknown key. Did you mean "headset"?'],
    ['durationS.x=1', 'durationS is a single value, so it has no "x"'],
    ['room..rt60S=1', 'expected keys joined by dots'],
    ['room={rt60S: 1', 'the "{" is never closed'],
    ['room={rt60S: 0,08}', 'room.rt60S: found "0,08"'],
    [
      'sources.2.loop=no',
      'sources is a list of 1 item, so it has no item 2. Items count from 0, and 1 adds one',
    ],
    ['sources.loop=no', 'sources is a list with no item called "loop". Give an index: 0, 1 (a new item)'],
    ['sources.1=null', 'there is no "sources.1" to remove'],
    ['controllers.hybird.id=a', 'controllers is a list with no item called "hybird". Did you mean "hybrid"?'],
    ['expect.a.b.mni=1', 'unknown key. Did you mean "min"?'],
    ['__proto__.polluted=1', '__proto__: unknown key'],
  ])('refuses %s', (override, expected) => {
    expect(problemsOf('', override)).toContain(`--set ${override}: ${expected}`);
  });

  it('does not choose between items of one type', () => {
    const text = 'controllers: [{ type: hybrid, id: a }, { type: hybrid, id: b }]';
    expect(problemsOf(text, 'controllers.hybrid.stepSize=1')).toContain(
      '2 items called "hybrid". Use the index: 0 or 1',
    );
  });
});

describe('key paths', () => {
  it('parses dots and brackets alike', () => {
    expect(parseKeyPath('a[0].b.1["c.d"]')).toEqual(['a', 0, 'b', 1, 'c.d']);
    expect(formatKeyPath(parseKeyPath('a[0].b'))).toBe('a.0.b');
    expect(messageOf(() => parseKeyPath('a[0'))).toContain('"a[0": expected keys joined by dots');
  });

  it('sets plain data as --set does, on a copy', () => {
    const data = { expect: { 'a.b': { min: 1 } } };
    const changed = setKey(data, parseKeyPath('controllers.hybrid.stepSize'), 0.5, schema);
    expect(changed).toEqual({ ...data, controllers: [{ type: 'hybrid', stepSize: 0.5 }] });
    expect(data).not.toHaveProperty('controllers');
  });

  it('starts from a default that is only declared', () => {
    const list = z.array(z.object({ id: z.string(), gain: z.number().optional() }));
    const declared = z.object({
      list: list
        .optional()
        .meta({ default: [{ id: 'a' }] })
        .describe('Set later'),
    });
    expect(setKey({}, ['list', 'a', 'gain'], 2, declared)).toEqual({ list: [{ id: 'a', gain: 2 }] });
  });

  it('treats __proto__ as any other key', () => {
    const data = setKey({}, parseKeyPath('__proto__.polluted'), 1);
    expect(JSON.stringify(data)).toBe('{"__proto__":{"polluted":1}}');
    expect({}).not.toHaveProperty('polluted');
  });
});
