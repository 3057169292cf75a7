import type { ScenarioConfig } from '../../sim/scenario/read.js';
import type { Source } from '../../sim/scenario/source.js';
import type { Scene } from '../../sim/scene/scene.js';
import { rigSchema, type Rig } from '../rig.js';

const MAX_LOUDSPEAKERS = 16;

/** The scenario as a bench: a loudspeaker stands still wherever a source starts. A diffuse field has none. */
export function asBench(config: ScenarioConfig, sampleRate: number): ScenarioConfig {
  const { sources } = config.value;
  const places = new Map<string, { source: Source; index: number }>();
  // Real sources first: those without a direction take the loudspeakers in order.
  for (const role of ['real', 'virtual']) {
    sources.forEach(({ trajectory, ...source }, index) => {
      const { azimuthDeg = trajectory?.[0]?.azimuthDeg, elevationDeg, toInner, diffuse } = source;
      const place = JSON.stringify([azimuthDeg ?? 0, elevationDeg ?? 0, toInner]);
      if (source.role !== role || diffuse || places.has(place)) return;
      const still: Source = {
        ...source,
        role: 'real',
        signal: 'white',
        azimuthDeg,
        azimuthDegPerS: undefined,
      };
      places.set(place, { source: still, index });
    });
  }
  const kept = [...places.values()];
  if (kept.length > MAX_LOUDSPEAKERS) {
    throw config.error(
      ['sources'],
      `found ${kept.length} directions; the emulated rig has at most ${MAX_LOUDSPEAKERS} loudspeakers.`,
    );
  }
  const listener = { ...config.value.listener, rotation: undefined, yawDegPerS: undefined };
  const asWritten: (path: Parameters<ScenarioConfig['place']>[0]) => typeof path = (path) =>
    path[0] === 'sources' && path.length > 1
      ? ['sources', kept[Number(path[1])].index, ...path.slice(2)]
      : path;
  return {
    ...config,
    value: {
      ...config.value,
      sampleRate,
      listener,
      sources: kept.map(({ source }) => source),
      controllers: [],
      events: [],
    },
    place: (path) => config.place(asWritten(path)),
    error: (path, message) => config.error(asWritten(path), message),
  };
}

/** Drivers, then loudspeakers; inner, outer, then drum microphones if every sound reaches them; the loopback last. */
export function rigOf({ scenario, seatings, real }: Scene, device: string, blockSamples: number): Rig {
  const hasDrum = [seatings[0], ...real.map(({ stages }) => stages[0])].every(({ toDrum }) => toDrum);
  const loudspeakers = scenario.sources.map(({ azimuthDeg = 0, elevationDeg }, k) => ({
    channel: 3 + k,
    azimuthDeg,
    elevationDeg,
  }));
  return rigSchema.parse({
    device,
    sampleRate: scenario.sampleRate,
    blockSamples,
    outputs: { drivers: [1, 2], loudspeakers, loopback: 3 + loudspeakers.length },
    inputs: { inner: [1, 2], outer: [3, 4], ...(hasDrum && { drum: [5, 6] }), loopback: hasDrum ? 7 : 5 },
  });
}
