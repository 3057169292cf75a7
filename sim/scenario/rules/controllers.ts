import { needsOf, typeOf } from '../../../dsp/controllers/index.js';
import type { Scenario } from '../schema.js';
import type { Breach } from './breach.js';

/** Characters that some file system refuses, a hidden or Windows-reserved name, and our own files' names. */
const NOT_A_FOLDER_NAME =
  /[\p{Cc}/\\:*?"<>|]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)$|\.(json|html|csv)$/iu;

const MIN_IN_EAR_RATE = 32000;

export function* controllerRules({ controllers, sources, headset, sampleRate }: Scenario): Iterable<Breach> {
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
