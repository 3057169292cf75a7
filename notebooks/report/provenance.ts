import type { Scenario } from '../../sim/scenario/schema.js';

/** Whether the acoustics under `value` come from a file. A program file measures nothing. */
function namesFile(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(
    ([key, inner]) => key === 'file' || key === 'sofa' || (key !== 'signal' && namesFile(inner)),
  );
}

/** Says that this is a simulation, and what its acoustics rest on. */
export function provenance({ headset, listener, room, sources, events }: Scenario): string {
  if (!namesFile([headset, listener, room, sources, events])) return 'Simulation on synthetic models';
  return headset.type === 'measured' && sources.every(namesFile)
    ? 'Simulation on measured files'
    : 'Simulation on measured files and synthetic models';
}

/** The few settings that a reader needs in order to judge the figures. */
export function settings({ headset, sampleRate, durationS, latencySamples }: Scenario): string {
  const latencyMs = Number(((1000 * latencySamples) / sampleRate).toPrecision(3));
  return [
    `${headset.type} headset`,
    `${durationS} s at ${sampleRate / 1000} kHz`,
    `latency ${latencySamples} sample${latencySamples === 1 ? '' : 's'} (${latencyMs} ms)`,
  ].join(' · ');
}
