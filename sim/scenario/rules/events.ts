import { switchOf } from '../event.js';
import type { Scenario } from '../schema.js';
import type { Breach } from './breach.js';

export function* eventRules({ events, headset, sources }: Scenario): Iterable<Breach> {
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
