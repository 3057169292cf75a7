import { resampleResponse } from '../../dsp/resample.js';
import { type Audio, AUDIO_FORMATS, decodeAudio } from '../../formats/audio.js';
import { apoResponses } from '../../formats/equalizer/apo-response.js';
import { isApo, readApo } from '../../formats/equalizer/read-apo.js';
import { wrongFormat } from '../../formats/identify.js';
import { checkResampling } from '../../formats/audio-limits.js';
import { InputError } from '../../formats/input-error.js';
import { isTextResponse, readTextResponse } from '../../formats/text-response.js';
import { readInputFile } from '../../sim/node/read-file.js';

/** A filter as an impulse response for each of its channels. */
export interface Filter {
  readonly channels: readonly Float32Array[];
  readonly warnings: string[];
}

export type FilterAt = (sampleRate: number) => Filter;

function firAt({ sampleRate: ownRate, channels, warnings }: Audio & Filter, path: string): FilterAt {
  if (channels.every((taps) => taps.every((tap) => tap === 0))) {
    throw new InputError(`${path}: every tap is 0; expected a filter.`);
  }
  return (sampleRate) => {
    checkResampling(channels[0].length, ownRate, sampleRate, path);
    const notes = [...warnings];
    if (sampleRate !== ownRate) {
      const loss = sampleRate > ownRate ? ` It passes nothing above ${ownRate / 2} Hz.` : '';
      notes.push(`${path}: resampled from ${ownRate} to ${sampleRate} Hz.${loss}`);
    }
    return { channels: channels.map((taps) => resampleResponse(taps, ownRate, sampleRate)), warnings: notes };
  };
}

/** Reads an FIR, as audio or as text at `textRate`, or an Equalizer APO file, for use at any rate. */
export async function openFilter(path: string, textRate?: number): Promise<FilterAt> {
  const bytes = await readInputFile(path);
  if (AUDIO_FORMATS.some(({ matches }) => matches(bytes))) return firAt(await decodeAudio(bytes, path), path);
  if (isApo(bytes)) {
    const apo = readApo(bytes, path);
    return (sampleRate) => {
      const { channels, warnings } = apoResponses(apo, sampleRate, path);
      return { channels, warnings: [...apo.warnings, ...warnings] };
    };
  }
  if (!isTextResponse(bytes)) {
    throw wrongFormat(bytes, path, 'a filter: audio, one tap a line, or an Equalizer APO file');
  }
  if (textRate === undefined) {
    throw new InputError(`${path}: a filter as text has no sample rate. Give it, as in --sample-rate 48000.`);
  }
  const { samples, warnings } = readTextResponse(bytes, path);
  return firAt({ sampleRate: textRate, channels: [samples], warnings }, path);
}

/** The filter at one rate, which a filter as text is taken to have unless `textRate` says otherwise. */
export async function loadFilter(path: string, sampleRate: number, textRate = sampleRate): Promise<Filter> {
  return (await openFilter(path, textRate))(sampleRate);
}
