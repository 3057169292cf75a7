import { describe, expect, it } from 'vitest';
import { scenarioJsonSchema } from '../../sim/scenario/json-schema.js';
import { readScenario } from '../../sim/scenario/read.js';
import { sceneOf, wav } from '../support/simulate.js';

const read = (text, overrides) => readScenario(text, 'mine.yaml', overrides).value;

it('fills in every default, and reads the outcome back unchanged', () => {
  const scenario = read('sources: [{}]');
  expect(scenario).toMatchObject({
    version: 1,
    name: 'mine',
    sampleRate: 48000,
    latencySamples: 512,
    headset: { type: 'open', micNoiseDb: -90 },
    sources: [{ role: 'virtual', signal: 'white', levelDb: -26, azimuthDeg: 0 }],
  });
  expect(read(JSON.stringify(scenario))).toEqual(scenario);
});

it('leaves a file at its own level, and drives nothing without a virtual source', () => {
  const { sources, controllers } = read('sources: [{ role: real, signal: { file: a.wav } }]');
  expect(sources[0]).not.toHaveProperty('levelDb');
  expect(controllers).toEqual([{ id: 'passive', type: 'passive' }]);
});

it('describes its keys to editors', () => {
  const { properties, required, additionalProperties } = JSON.parse(scenarioJsonSchema());
  expect([required, additionalProperties]).toEqual([['sources'], false]);
  expect(properties.latencySamples).toMatchObject({
    minimum: 1,
    default: 512,
    description: expect.any(String),
  });
});

describe('keys that contradict each other', () => {
  it.each([
    [
      'controllers:\n  - type: hybrid\n  - type: hybrid',
      'mine.yaml:4: controllers.1: two controllers are called "hybrid". Give this one its own id',
    ],
    [
      'controllers: [{ type: fixed, id: ../up }]',
      'mine.yaml:2: controllers.0.id: "../up" cannot name a folder',
    ],
    [
      'controllers: [{ type: fixed }]\nexpect:\n  fixd.left.attenuationDb: { min: 1 }',
      /mine.yaml:4: .*no controller "fixd". Write fixed/,
    ],
    [
      'controllers: [{ type: fixed }]\nexpect: { fixed.left.attenuation: { min: 1 } }',
      'no metric "attenuation". Write attenuationDb',
    ],
    [
      'controllers: [{ type: fixed }]\nexpect: { fixed.left.attenuationDb: { min: 3, max: 1 } }',
      'min 3 is above max 1',
    ],
    [
      'events: [{ atS: 1, reseat: { driverToInner: { file: a.wav } } }]',
      'events.0.reseat: files need headset.type: measured',
    ],
    [
      'headset: { type: measured, driverToInner: { file: a } }\nevents: [{ atS: 1, reseat: true }]',
      'needs the paths of another seating',
    ],
    ['room: { sofa: a }\nlistener: { head: { sofa: b } }', 'a measured room already includes a head'],
    ['room: { rt60S: 0.2, sizeM: [2, 2, 2] }', '1.2 m is outside the room, which ends after 1.06 m'],
  ])('%j', (rest, message) => {
    expect(() => read(`sources: [{}]\n${rest}`)).toThrow(message);
  });

  it.each([
    ['{ role: real }', 'hybrid reproduces virtual sources, and there is none'],
    ['{ toInner: { file: a } }', 'sources.0: hybrid needs toOuter as well as toInner'],
    ['{ toOuter: { file: a } }', 'toOuter needs toInner beside it'],
    ['{}, { role: real, toInner: { file: a } }', 'sources.1: a real source reaches both microphones'],
  ])('%s', (sources, message) => {
    expect(() => read(`sources: [${sources}]\ncontrollers: [{ type: hybrid }]`)).toThrow(message);
  });
});

describe('files that do not fit', () => {
  const files = {
    'four.wav': wav([[1], [1], [1], [1]]),
    'notes.txt': new TextEncoder().encode('not a sound at all'),
  };
  const driver = (path) => `sources: [{}]\nheadset:\n  type: measured\n  driverToInner: ${path}`;

  it.each([
    [
      driver('{ file: four.wav }'),
      'test.yaml:4: headset.driverToInner: four.wav has 4 channels. Name the left and right ones',
    ],
    [
      driver('{ file: four.wav, channels: [1, 5] }'),
      'headset.driverToInner.channels: found channel 5, but four.wav has 4',
    ],
    [driver('{ file: notes.txt }'), 'test.yaml:4: headset.driverToInner.file: notes.txt: '],
    [
      'sources: [{}]\nlistener: { head: { sofa: four.wav } }',
      'test.yaml:2: listener.head.sofa: four.wav is audio, not SOFA',
    ],
  ])('%j', async (text, message) => {
    await expect(sceneOf(text, files)).rejects.toThrow(message);
  });
});
