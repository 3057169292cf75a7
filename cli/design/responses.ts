import { resampleResponse } from '../../dsp/resample.js';
import { AUDIO_FORMATS, decodeAudio } from '../../formats/audio.js';
import { wrongFormat } from '../../formats/identify.js';
import { checkResampling } from '../../formats/audio-limits.js';
import { InputError } from '../../formats/input-error.js';
import { isSofa, readSofa } from '../../formats/sofa.js';
import { isTextResponse, readTextResponse } from '../../formats/text-response.js';
import { readInputFile } from '../../sim/node/read-file.js';

export interface LoadedResponse {
  file: string;
  /** Its place in a SOFA file, from 1. */
  measurement?: number;
  channels: readonly Float32Array[];
}

export interface LoadedResponses {
  sampleRate: number;
  responses: LoadedResponse[];
  warnings: string[];
}

/** How messages refer to a response. */
export function responseName({ file, measurement }: LoadedResponse): string {
  return measurement === undefined ? file : `${file}, measurement ${measurement}`;
}

async function loadFile(file: string, textRate?: number): Promise<LoadedResponses> {
  const bytes = await readInputFile(file);
  if (isSofa(bytes)) {
    const sofa = await readSofa(bytes, file);
    const responses = Array.from({ length: sofa.measurements }, (_, index) => ({
      file,
      measurement: index + 1,
      channels: sofa.response(index),
    }));
    return { sampleRate: sofa.sampleRate, responses, warnings: sofa.warnings };
  }
  // Text goes first, since a UTF-16 mark also passes for an MPEG frame.
  if (isTextResponse(bytes)) {
    const { samples, warnings } = readTextResponse(bytes, file);
    if (textRate === undefined)
      throw new InputError(
        `${file}: a text file does not state its sample rate. Give it with --sample-rate.`,
      );
    return { sampleRate: textRate, responses: [{ file, channels: [samples] }], warnings };
  }
  if (!AUDIO_FORMATS.some((format) => format.matches(bytes))) {
    throw wrongFormat(bytes, file, 'an impulse response: audio, SOFA, or text with one number a line');
  }
  const { sampleRate, channels, warnings } = await decodeAudio(bytes, file);
  return { sampleRate, responses: [{ file, channels }], warnings };
}

/** Impulse responses from audio, SOFA or text files, all at `options.sampleRate` or else at the first file's rate. */
export async function loadResponses(
  files: readonly string[],
  options: { sampleRate?: number } = {},
): Promise<LoadedResponses> {
  let { sampleRate } = options;
  const responses: LoadedResponse[] = [];
  const warnings: string[] = [];
  for (const file of files) {
    const loaded = await loadFile(file, options.sampleRate);
    const [fromHz, toHz] = [loaded.sampleRate, (sampleRate ??= loaded.sampleRate)];
    warnings.push(...loaded.warnings);
    if (fromHz !== toHz) warnings.push(`${file}: resampled from ${fromHz} to ${toHz} Hz.`);
    for (const response of loaded.responses) {
      checkResampling(response.channels[0].length, fromHz, toHz, file);
      responses.push({
        ...response,
        channels: response.channels.map((ir) => resampleResponse(ir, fromHz, toHz)),
      });
    }
  }
  if (sampleRate === undefined) throw new InputError('Name at least one impulse response.');
  return { sampleRate, responses, warnings };
}
