import { needsOf } from '../../dsp/controllers/index.js';
import type { KeyPath } from '../../formats/config/read.js';
import { distanceToWallM } from '../../models/room.js';
import { expectationProblem } from '../expectations.js';
import type { Scenario } from './schema.js';

export type Breach = readonly [path: KeyPath, message: string];

/** Characters that some file system refuses, a hidden or Windows-reserved name, and our own files' names. */
const NOT_A_FOLDER_NAME =
  /[\p{Cc}/\\:*?"<>|]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)$|\.(json|html|csv)$/iu;

const MIN_IN_EAR_RATE = 32000;

function* controllerRules({ controllers, sources, headset, sampleRate }: Scenario): Iterable<Breach> {
  for (const [index, controller] of controllers.entries()) {
    const { id, type } = controller;
    const at = ['controllers', index];
    if (NOT_A_FOLDER_NAME.test(id)) {
      yield [[...at, 'id'], `"${id}" cannot name a folder. Use letters, digits, spaces and hyphens`];
    }
    if (controllers.findIndex((other) => other.id.toLowerCase() === id.toLowerCase()) < index) {
      yield [at, `two controllers are called "${id}". Give this one its own id, such as id: ${id}-2`];
    }
    const needs = needsOf(controller);
    if (needs.virtualSource && !sources.some(({ role }) => role === 'virtual')) {
      yield [
        at,
        `${type} reproduces virtual sources, and there is none. Give a source role: virtual, or use type: passive`,
      ];
    }
    if (needs.earpiece && headset.type !== 'insert' && headset.type !== 'measured') {
      yield [
        at,
        `${type} equalizes an insert, and this headset is ${headset.type}. Write headset: { type: insert }`,
      ];
    }
    if (needs.earpiece && sampleRate < MIN_IN_EAR_RATE) {
      yield [
        ['sampleRate'],
        `found ${sampleRate}, but ${type} listens up to 13 kHz and needs at least ${MIN_IN_EAR_RATE}`,
      ];
    }
    const lacking = sources.findIndex(
      ({ role, toInner, toOuter }) => role === 'virtual' && toInner && !toOuter,
    );
    if (needs.targetToOuter && lacking >= 0) {
      yield [
        ['sources', lacking],
        `${type} needs toOuter as well as toInner. Add it, or use type: conventional`,
      ];
    }
  }
}

function* sourceRules({ sources, room }: Scenario): Iterable<Breach> {
  for (const [index, source] of sources.entries()) {
    const at = ['sources', index];
    const { name, role, toInner, toOuter, azimuthDeg = 0, elevationDeg = 0, distanceM } = source;
    if (name !== undefined && sources.findIndex((other) => other.name === name) < index) {
      yield [[...at, 'name'], `two sources are called "${name}". Rename one`];
    }
    const stray = (['toOuter', 'toDrum', 'toOpenEar'] as const).find((key) => source[key]);
    if (!toInner && stray)
      yield [[...at, stray], `${stray} needs toInner beside it, measured from the same place`];
    if (role === 'real' && toInner && !toOuter) {
      yield [at, 'a real source reaches both microphones, so it needs toOuter as well as toInner'];
    }
    if (!toInner && room && 'rt60S' in room && distanceM !== undefined) {
      const wallM = distanceToWallM(room, { azimuthDeg, elevationDeg });
      if (distanceM > wallM) {
        const fix = 'Lower distanceM, or enlarge room.sizeM';
        yield [
          [...at, 'distanceM'],
          `${distanceM} m is outside the room, which ends after ${wallM.toFixed(2)} m in that direction. ${fix}`,
        ];
      }
    }
  }
}

function* eventRules({ events, headset }: Scenario): Iterable<Breach> {
  for (const [index, { reseat }] of events.entries()) {
    const at = ['events', index, 'reseat'];
    const isFiles = reseat !== true && 'driverToInner' in reseat;
    if (headset.type === 'measured') {
      if (!isFiles)
        yield [
          at,
          'a measured headset needs the paths of another seating: reseat: { driverToInner: { file: other-fit.wav } }',
        ];
    } else if (isFiles) {
      yield [
        at,
        `files need headset.type: measured, and this headset is ${headset.type}. Write reseat: true`,
      ];
    } else if (reseat !== true && headset.type !== 'insert') {
      yield [
        at,
        `depth and leak belong to an insert, and this headset is ${headset.type}. Write reseat: true`,
      ];
    }
  }
}

function* roomRules({ room, listener }: Scenario): Iterable<Breach> {
  if (room && 'sofa' in room && 'sofa' in listener.head) {
    yield [
      ['room', 'sofa'],
      'a measured room already includes a head. Remove either this or listener.head.sofa',
    ];
  }
}

function* expectRules(scenario: Scenario): Iterable<Breach> {
  for (const key of Object.keys(scenario.expect)) {
    const problem = expectationProblem(key, scenario);
    if (problem) yield [['expect', key], problem];
  }
}

/** What is wrong between keys that are each valid alone. */
export function breachesOf(scenario: Scenario): Breach[] {
  return [sourceRules, controllerRules, eventRules, roomRules, expectRules].flatMap((rules) => [
    ...rules(scenario),
  ]);
}
