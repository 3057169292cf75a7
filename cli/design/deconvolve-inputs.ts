import type { LevelTable } from '../../dsp/bands.js';
import { stimulusOf, type Stimulus } from '../../dsp/measure/recording/stimulus.js';
import { resampleSignal } from '../../dsp/resample.js';
import { energy } from '../../dsp/samples.js';
import { decodeAudio, type DecodedAudio } from '../../formats/audio.js';
import { readCurve } from '../../formats/curve.js';
import { checkResampling } from '../../formats/audio-limits.js';
import { InputError } from '../../formats/input-error.js';
import { readInputFile } from '../../sim/node/read-file.js';
import type { DeconvolveArgs } from './deconvolve.js';

/** The lists have an entry for each channel of the recording; channels that share a stimulus share its object. */
export interface Inputs {
  /** The stimulus's rate, at which an MLS keeps its period. */
  readonly sampleRate: number;
  readonly recorded: DecodedAudio;
  /** At `sampleRate`. */
  readonly channels: readonly Float32Array[];
  readonly stimuli: readonly Stimulus[];
  readonly microphones: readonly (LevelTable | undefined)[];
  readonly warnings: readonly string[];
}

/** The transform of a longer stimulus would take gigabytes. */
const MAX_FRAMES = 10_000_000;
const MIN_FRAMES = 256;

const readAudio = async (file: string): Promise<DecodedAudio> => decodeAudio(await readInputFile(file), file);

/** A stimulus with its own signal for each channel is paired with the recording. Otherwise its loudest serves all. */
function stimuliOf({ channels, sampleRate }: DecodedAudio, count: number, file: string): Stimulus[] {
  const energies = channels.map(energy);
  const loudest = channels[energies.indexOf(Math.max(...energies))];
  if (Math.max(...energies) === 0)
    throw new InputError(`${file}: is silent, expected the stimulus that was played.`);
  const shared = stimulusOf(loudest, sampleRate);
  const paired = channels.length === count && Math.min(...energies) > 1e-4 * Math.max(...energies);
  const stimuli = Array.from({ length: count }, (_, c) =>
    paired && channels[c].some((value, n) => value !== loudest[n])
      ? stimulusOf(channels[c], sampleRate)
      : shared,
  );
  for (const { sound } of stimuli) {
    const frames = sound[1] - sound[0];
    if (frames < MIN_FRAMES || frames > MAX_FRAMES)
      throw new InputError(
        `${file}: found ${frames} samples of sound, expected a stimulus of ${MIN_FRAMES} to ${MAX_FRAMES}.`,
      );
  }
  return stimuli;
}

export async function readInputs({ recording, stimulus, calibration = [] }: DeconvolveArgs): Promise<Inputs> {
  const [recorded, played] = [await readAudio(recording), await readAudio(stimulus)];
  const { sampleRate } = played;
  const count = recorded.channels.length;
  if (calibration.length > 1 && calibration.length !== count) {
    throw new InputError(
      `--calibration: found ${calibration.length} curves, expected one, or one for each channel of ${recording}, which has ${count}.`,
    );
  }
  const curves = await Promise.all(
    calibration.map(async (file) => readCurve(await readInputFile(file), file)),
  );
  const tables = curves.map(({ frequencyHz, levelDb }): LevelTable =>
    frequencyHz.map((hz, k) => [hz, levelDb[k]]),
  );

  checkResampling(recorded.channels[0].length, recorded.sampleRate, sampleRate, recording);
  const stimuli = stimuliOf(played, count, stimulus);
  const recordedS = recorded.channels[0].length / recorded.sampleRate;
  const soundS = Math.max(...stimuli.map(({ sound }) => sound[1] - sound[0])) / sampleRate;
  if (recordedS + 1 / recorded.sampleRate < soundS) {
    throw new InputError(
      `${recording}: lasts ${recordedS.toFixed(3)} s, which is shorter than the ${soundS.toFixed(3)} s of sound in ${stimulus}. Record all of the stimulus, or check that the two files are not swapped.`,
    );
  }
  return {
    sampleRate,
    recorded,
    channels: recorded.channels.map((samples) =>
      recorded.sampleRate === sampleRate ? samples : resampleSignal(samples, recorded.sampleRate, sampleRate),
    ),
    stimuli,
    microphones: stimuli.map((_, c) => tables[c] ?? tables[0]),
    warnings: [recorded, played, ...curves].flatMap(({ warnings }) => warnings),
  };
}
