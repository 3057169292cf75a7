import type { Scenario } from '../../sim/scenario/schema.js';
import { headSpeedDegPerS, movingSources } from './motion.js';
import { latencyText } from './wording.js';

const FILE_KEYS = ['file', 'sofa', 'areaFunction', 'impedance'];

/** Whether the acoustics under `value` come from a file. A program file measures nothing. */
function namesFile(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(
    ([key, inner]) => FILE_KEYS.includes(key) || (key !== 'signal' && namesFile(inner)),
  );
}

/** Says that this is a simulation, and what its acoustics rest on. A study adds the files that it draws. */
export function provenance(
  { headset, listener, room, sources, events }: Scenario,
  vary: Scenario['vary'] = {},
): string {
  const drawn = Object.entries(vary)
    .filter(([key]) => !key.startsWith('controllers'))
    .map(([key, distribution]) =>
      key.split('.').reduceRight((inner, part) => ({ [part]: inner }), distribution as unknown),
    );
  if (!namesFile([headset, listener, room, sources, events, drawn])) return 'Simulation on synthetic models';
  return headset.type === 'measured' && sources.every(namesFile)
    ? 'Simulation on measured files'
    : 'Simulation on measured files and synthetic models';
}

/** The few settings that a reader needs in order to judge the figures, less those that a study `varied`. */
export function settings(
  { headset, sampleRate, durationS, latencySamples, sources, listener }: Scenario,
  varied: readonly string[] = [],
): string {
  const moving = movingSources({ sources, listener }).length;
  const fixed = (...keys: string[]): boolean => !keys.some((key) => varied.includes(key));
  return [
    fixed('headset', 'headset.type') && `${headset.type} headset`,
    fixed('durationS', 'sampleRate') && `${durationS} s at ${sampleRate / 1000} kHz`,
    fixed('latencySamples', 'sampleRate') && `latency ${latencyText(latencySamples, sampleRate)}`,
    moving > 0 && `moving source${moving > 1 ? 's' : ''}`,
    headSpeedDegPerS(listener) > 0 && 'turning head',
  ]
    .filter(Boolean)
    .join(' · ');
}
