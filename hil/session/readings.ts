import { powerToDb } from '../../dsp/decibels.js';
import { distortionDb, signalToNoiseDb } from '../../dsp/measure/quality.js';
import { energy } from '../../dsp/samples.js';
import type { Rig } from '../rig.js';
import { inputName, microphonesOf, outputName } from './channels.js';
import type { Pass, Paths } from './pass.js';
import { isHeard } from './paths.js';

/** Levels are in dBFS. Digital silence has none. */
export interface InputReading {
  channel: number;
  name: string;
  noiseDb?: number;
  headroomDb?: number;
}

/** A path that was not heard has no figures, and distortion under the noise has none. */
export interface PathReading {
  output: number;
  input: number;
  from: string;
  to: string;
  gainDb?: number;
  signalToNoiseDb?: number;
  distortionDb?: number;
}

export function rounded(value: number | undefined, digits = 1): number | undefined {
  return Number.isFinite(value) ? +value!.toFixed(digits) + 0 : undefined;
}

export function inputReadings({ levels }: Pass, rig: Rig): InputReading[] {
  return [...levels].map(([channel, { noisePower, peak }]) => ({
    channel,
    name: inputName(rig, channel),
    noiseDb: rounded(powerToDb(noisePower)),
    headroomDb: rounded(-powerToDb(peak ** 2)),
  }));
}

/** Each driver to its own side, and each loudspeaker to every microphone. */
export function pathReadings(paths: Paths, rig: Rig): PathReading[] {
  return [...paths].flatMap(([output, row]) =>
    microphonesOf(rig)
      .filter(({ ear }) => output !== rig.outputs.drivers[1 - ear])
      .map(({ channel: input }) => {
        const path = row.get(input)!;
        const figures = isHeard(path) && {
          gainDb: rounded(powerToDb(energy(path.response))),
          signalToNoiseDb: rounded(signalToNoiseDb(path)),
          distortionDb: rounded(distortionDb(path)),
        };
        return { output, input, from: outputName(rig, output), to: inputName(rig, input), ...figures };
      }),
  );
}
