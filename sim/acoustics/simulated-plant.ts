import { defer, identity, map, startWith, tap, withLatestFrom } from 'rxjs';
import { Random } from '../../dsp/random.js';
import { EAR_NAMES, silence, type Stereo } from '../../dsp/stereo.js';
import type { Plant } from '../plant.js';
import type { Scenario } from '../scenario/schema.js';
import type { Seating, SourcePaths } from '../scene/scene.js';
import { freeRunningClock } from './clock.js';
import { microphones, propagate, saturate, type Route } from './operators.js';

const MAX_BLOCK_SAMPLES = 512;

export interface Acoustics {
  readonly seatings: readonly Seating[];
  readonly loudspeakers: readonly SourcePaths[];
  /** Names the microphone noise: takes with the same name have the same noise. */
  readonly take: string;
}

/** The eardrum signal exists only if every sound has a path there. */
export function reachesDrum({ seatings, loudspeakers }: Omit<Acoustics, 'take'>): boolean {
  return [...seatings, ...loudspeakers].every(({ toDrum }) => toDrum);
}

export function simulatedPlant(
  scenario: Scenario,
  acoustics: Acoustics,
  maxBlockSamples = MAX_BLOCK_SAMPLES,
): Plant {
  const { sampleRate, latencySamples, seed, headset } = scenario;
  const { seatings, loudspeakers, take } = acoustics;
  const blockSamples = Math.min(latencySamples, maxBlockSamples);
  const hasOpenEar = loudspeakers.length > 0 && loudspeakers.every(({ toOpenEar }) => toOpenEar);

  // The drive comes back one block late; the path delays it by the rest of the latency.
  const fromDriver = (path: 'toInner' | 'toOuter' | 'toDrum', to?: Stereo): Route[] => {
    const stages = seatings.map((seating) => ({
      startSample: seating.startSample,
      responses: seating[path],
    }));
    return to ? [{ from: 'drive', stages, delaySamples: latencySamples - blockSamples, to }] : [];
  };
  const fromLoudspeakers = (path: keyof SourcePaths, to?: Stereo): Route[] =>
    to
      ? loudspeakers.map((paths, from) => ({
          from,
          stages: [{ startSample: 0, responses: paths[path] }],
          delaySamples: 0,
          to,
        }))
      : [];
  const noiseOf = (place: string): Random[] =>
    EAR_NAMES.map((ear) => new Random(seed, `mic/${take}/${place}/${ear}`));

  return {
    sampleRate,
    latencySamples,
    blockSamples,
    loudspeakers: loudspeakers.length,
    clock: (totalFrames) => freeRunningClock(totalFrames, blockSamples),
    respond: (drive$) => (sources$) =>
      defer(() => {
        const buffers: Float32Array[] = [];
        const place = (): Stereo => {
          const sound = silence(blockSamples);
          buffers.push(...sound);
          return sound;
        };
        const [inner, outer, reproduced, ambient] = [place(), place(), place(), place()];
        const openEar = hasOpenEar ? place() : undefined;
        const drum = reachesDrum(acoustics) ? place() : undefined;
        const truth = { reproduced, ambient, openEar, drum };
        const routes = [
          ...fromDriver('toInner', reproduced),
          ...fromDriver('toOuter', outer),
          ...fromDriver('toDrum', drum),
          ...fromLoudspeakers('toInner', ambient),
          ...fromLoudspeakers('toOuter', outer),
          ...fromLoudspeakers('toDrum', drum),
          ...fromLoudspeakers('toOpenEar', openEar),
        ];

        const diaphragm$ = drive$.pipe(
          headset.saturationDb === undefined ? identity : saturate(headset.saturationDb, blockSamples),
          startWith(silence(blockSamples)),
        );
        const excitation$ = sources$.pipe(
          withLatestFrom(diaphragm$),
          tap(() => buffers.forEach((buffer) => buffer.fill(0))),
        );
        return routes
          .reduce((sound$, route) => sound$.pipe(propagate(route, sampleRate)), excitation$)
          .pipe(
            microphones([reproduced, ambient], headset.micNoiseDb, noiseOf('inner'), inner),
            microphones([], headset.micNoiseDb, noiseOf('outer'), outer),
            map(([sources]) => ({ sources, inner, outer, truth })),
          );
      }),
  };
}
