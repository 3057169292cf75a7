import { needsOf, typeOf } from '../../dsp/controllers/index.js';
import type { KeyPath } from '../../formats/config/read.js';
import { distanceToWallM } from '../../models/room.js';
import { expectationProblem } from '../expectations.js';
import { switchOf } from './event.js';
import type { Scenario } from './schema.js';

export type Breach = readonly [path: KeyPath, message: string];

/** Characters that some file system refuses, a hidden or Windows-reserved name, and our own files' names. */
const NOT_A_FOLDER_NAME =
  /[\p{Cc}/\\:*?"<>|]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)$|\.(json|html|csv)$/iu;

const MIN_IN_EAR_RATE = 32000;

function* controllerRules({ controllers, sources, headset, sampleRate }: Scenario): Iterable<Breach> {
  for (const [index, controller] of controllers.entries()) {
    const [id, type] = [controller.id, typeOf(controller)];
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
    if (
      needs.outerToInner &&
      !headset.calibrationPaths?.length &&
      sources.every(({ toInner, toOuter }) => toInner && !toOuter)
    ) {
      yield [
        at,
        `${id} calibrates the path from outer to inner microphone, and no source has toOuter. Add one, or headset.calibrationPaths`,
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

function* eventRules({ events, headset, sources }: Scenario): Iterable<Breach> {
  for (const [index, event] of events.entries()) {
    if (!('reseat' in event)) {
      if (switchOf(event, sources)!.index >= 0) continue;
      const [key, which] = 'start' in event ? ['start', event.start] : ['stop', event.stop];
      const known = sources.map(({ name }, k) => name ?? k).join(', ');
      yield [['events', index, key], `there is no source ${JSON.stringify(which)}. Choose from ${known}`];
      continue;
    }
    const { reseat } = event;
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

function* waypointRules(points: readonly { atS: number }[] = [], at: KeyPath): Iterable<Breach> {
  const early = points.findIndex(({ atS }, k) => k > 0 && atS <= points[k - 1].atS);
  if (early > 0)
    yield [
      [...at, early, 'atS'],
      `found ${points[early].atS}, expected a time after the waypoint before, at ${points[early - 1].atS} s`,
    ];
}

function* motionRules({ sources, listener }: Scenario): Iterable<Breach> {
  yield* waypointRules(listener.rotation, ['listener', 'rotation']);
  for (const [index, source] of sources.entries()) {
    const at = ['sources', index];
    yield* waypointRules(source.trajectory, [...at, 'trajectory']);
    if (
      source.toInner &&
      (source.trajectory ?? source.azimuthDegPerS ?? listener.rotation ?? listener.yawDegPerS)
    ) {
      yield [
        [...at, 'toInner'],
        'measured paths hold for one place, so neither this source nor the head can move. Give it a direction instead',
      ];
    }
    if (!source.diffuse) continue;
    const placed = (
      ['azimuthDeg', 'elevationDeg', 'azimuthDegPerS', 'trajectory', 'distanceM', 'toInner'] as const
    ).find((key) => key in source);
    if (placed) yield [[...at, placed], `a diffuse source comes from everywhere. Remove ${placed}`];
    if (source.role !== 'real')
      yield [[...at, 'diffuse'], 'only a real source can be diffuse. Add role: real'];
    if (source.signal === 'sweep')
      yield [
        [...at, 'signal'],
        'a sweep is the same from every direction, so it cannot be diffuse. Use pink',
      ];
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
  return [sourceRules, controllerRules, eventRules, motionRules, roomRules, expectRules].flatMap((rules) => [
    ...rules(scenario),
  ]);
}
