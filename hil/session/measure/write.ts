import { powerToDb } from '../../../dsp/decibels.js';
import { withoutMicrophone } from '../../../dsp/measure/microphone.js';
import { energy, mean } from '../../../dsp/samples.js';
import { perEar } from '../../../dsp/stereo.js';
import { encodeWav } from '../../../formats/wav-writer.js';
import type { ResultsFolder } from '../../../sim/node/results-folder.js';
import type { Rig } from '../../rig.js';
import { hasFault, type Finding } from '../finding.js';
import type { Timing } from '../latency.js';
import { earPaths, leadOf, responsesAt } from '../paths.js';
import { inputReadings, pathReadings, rounded, type InputReading, type PathReading } from '../readings.js';
import type { Stimuli } from '../stimuli.js';
import type { MicrophoneCurves } from './calibration.js';
import { responseFiles, RESULT, SCENARIO } from './files.js';
import { meanPaths, type Measurement, type MeasurePlan } from './measure.js';
import { scenarioText } from './scenario.js';

export interface MeasureResult extends Pick<Stimuli, 'method' | 'levelDb'> {
  version: 1;
  /** `invalid` after a fault, and `incomplete` if the device stopped or the user did. */
  status: 'ok' | 'invalid' | 'incomplete';
  rig: Rig;
  sampleRate: number;
  /** Absent, as are the next three, if nothing could be measured. */
  latencySamples?: number;
  latencyFrom?: Timing['from'];
  /** The responses start this long before the latency. */
  leadSamples?: number;
  inputs?: InputReading[];
  seatings: { repeats: number; files: string[]; paths: PathReading[] }[];
  spoiledTakes: number;
  findings: Finding[];
}

/** Writes and commits whatever was measured. With nothing, the folder stays as it was. */
export function writeMeasurement(
  folder: ResultsFolder,
  measurement: Measurement,
  rig: Rig,
  { stimuli }: MeasurePlan,
  curves: MicrophoneCurves['curves'],
): MeasureResult {
  const { findings, spoiledTakes, error } = measurement;
  const { sampleRate } = rig;
  const status = hasFault(findings) ? 'invalid' : error ? 'incomplete' : 'ok';
  const empty: MeasureResult = {
    version: 1,
    status,
    rig,
    sampleRate,
    method: stimuli.method,
    levelDb: stimuli.levelDb,
    seatings: [],
    spoiledTakes,
    findings,
  };
  const first = measurement.seatings[0]?.[0];
  if (!first?.timing) return empty;

  const { latencySamples, from: latencyFrom } = first.timing;
  const means = measurement.seatings.map(meanPaths);
  const leadSamples = Math.max(...means.map((paths) => leadOf(paths, rig, latencySamples)));
  const seatings = means.map((paths, seating) => {
    const files = responseFiles(rig, seating).map(({ name, place, outputs }) => {
      const inputs = rig.inputs[place]!;
      const heard = responsesAt(paths, outputs, inputs, leadSamples);
      const channels = perEar((ear) => {
        const curve = curves.get(inputs[ear]);
        return curve ? withoutMicrophone(heard[ear], curve, sampleRate) : heard[ear];
      });
      folder.write(name, encodeWav({ sampleRate, channels }));
      return name;
    });
    return { repeats: measurement.seatings[seating].length, files, paths: pathReadings(paths, rig) };
  });

  const noiseDb = powerToDb(mean(rig.inputs.inner.map((channel) => first.levels.get(channel)!.noisePower)));
  const micNoiseDb = rounded(Math.min(0, Math.max(-200, noiseDb)))!;
  const leaks = earPaths(means[0], rig, rig.outputs.drivers, 0).toOuter.some(
    (response) => energy(response) > 0,
  );
  folder.write(
    SCENARIO,
    scenarioText(rig, { latencySamples, leadSamples, seatings: seatings.length, micNoiseDb, leaks }),
  );
  const result = {
    ...empty,
    latencySamples,
    latencyFrom,
    leadSamples,
    inputs: inputReadings(first, rig),
    seatings,
  };
  folder.write(RESULT, `${JSON.stringify(result, null, 2)}\n`);
  folder.commit();
  return result;
}
