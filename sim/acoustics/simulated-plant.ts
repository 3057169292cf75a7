import { defer, identity, map, startWith, tap, withLatestFrom } from 'rxjs';
import { Random } from '../../dsp/random.js';
import { EAR_NAMES, silence, type Stereo } from '../../dsp/stereo.js';
import type { Plant } from '../plant.js';
import type { Scenario } from '../scenario/schema.js';
import type { DriverPaths, PathName, SourcePaths, Stages } from '../scene/scene.js';
import { freeRunningClock } from './clock.js';
import { microphoneNoise, mix, propagate, saturate, type Route } from './operators.js';

const MAX_BLOCK_SAMPLES = 512;

export interface Acoustics {
  readonly seatings: Stages<DriverPaths>;
  readonly loudspeakers: readonly Stages<SourcePaths>[];
  /** Names the microphone noise: takes with the same name have the same noise. */
  readonly take: string;
}

export function simulatedPlant(
  scenario: Scenario,
  { seatings, loudspeakers, take }: Acoustics,
  maxBlockSamples = MAX_BLOCK_SAMPLES,
): Plant {
  const { sampleRate, latencySamples, seed, headset } = scenario;
  const blockSamples = Math.min(latencySamples, maxBlockSamples);
  // A signal exists only if every sound has a path there.
  const allHave = (path: PathName): boolean => loudspeakers.flat().every((stage) => stage[path]);
  const hasDrum = allHave('toDrum') && seatings.every(({ toDrum }) => toDrum);
  const openPath = hasDrum && allHave('toOpenDrum') ? 'toOpenDrum' : 'toOpenEar';
  const hasOpenEar = loudspeakers.length > 0 && allHave(openPath);

  const route = (from: Route['from'], stages: Stages<SourcePaths>, path: PathName, to?: Stereo): Route[] => {
    // The drive comes back one block late; the path delays it by the rest of the latency.
    const delaySamples = from === 'drive' ? latencySamples - blockSamples : 0;
    return to
      ? [
          {
            from,
            to,
            delaySamples,
            stages: stages.map((stage) => ({
              startSample: stage.startSample,
              responses: stage[path],
              moving: stage.moving?.[path],
            })),
          },
        ]
      : [];
  };
  const fromDriver = (path: keyof DriverPaths, to?: Stereo): Route[] => route('drive', seatings, path, to);
  const fromLoudspeakers = (path: PathName, to?: Stereo): Route[] =>
    loudspeakers.flatMap((stages, k) => route(k, stages, path, to));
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
        const [inner, outer, reproduced, atInner] = [place(), place(), place(), place()];
        const openEar = hasOpenEar ? place() : undefined;
        const drum = hasDrum ? place() : undefined;
        const truth = {
          reproduced,
          drum,
          openEar,
          worn: openEar && (openPath === 'toOpenDrum' ? drum : atInner),
        };
        const routes = [
          ...fromDriver('toInner', reproduced),
          ...fromDriver('toOuter', outer),
          ...fromDriver('toDrum', drum),
          ...fromLoudspeakers('toInner', atInner),
          ...fromLoudspeakers('toOuter', outer),
          ...fromLoudspeakers('toDrum', drum),
          ...fromLoudspeakers(openPath, openEar),
        ];

        const diaphragm$ = drive$.pipe(
          headset.saturationDb === undefined ? identity : saturate(headset.saturationDb, blockSamples),
          startWith(silence(blockSamples)),
        );
        const excitation$ = sources$.pipe(
          withLatestFrom(diaphragm$),
          tap(() => buffers.forEach((buffer) => buffer.fill(0))),
        );
        return excitation$.pipe(
          propagate(routes, sampleRate),
          mix(reproduced, atInner),
          mix(atInner, inner),
          microphoneNoise(headset.micNoiseDb, noiseOf('inner'), inner),
          microphoneNoise(headset.micNoiseDb, noiseOf('outer'), outer),
          map(([sources]) => ({ sources, inner, outer, truth })),
        );
      }),
  };
}
