import { parse } from 'node:path';
import { dbToGain } from '../../dsp/decibels.js';
import { peak } from '../../dsp/samples.js';
import type { Audio } from '../../formats/audio.js';
import { InputError } from '../../formats/input-error.js';
import type { WavShape } from '../../formats/wav-writer.js';
import { sizeOf, streamAudioFile } from '../../sim/node/stream-audio.js';
import { checkOutput } from '../../sim/node/write-file.js';
import { withProgress } from '../progress.js';
import { outputPaths } from './apply-names.js';
import { delayOf, filtered } from './apply-stream.js';
import { type Destination, writeScaled } from './apply-write.js';
import { type Filter, type FilterAt, openFilter } from './filter.js';

/** Where the loudest sample is put when the batch has to be lowered. */
const CEILING_DB = -0.1;

export interface ApplyRequest {
  readonly filter: string;
  readonly audio: readonly string[];
  readonly out: string;
  readonly gainDb?: number;
  readonly bits: Destination['bits'];
  readonly trim: boolean;
  readonly textRate?: number;
}

export interface AppliedFile extends WavShape {
  readonly input: string;
  readonly output: string;
  /** After the gain and before any clipping; absent for silence. */
  readonly peakDb?: number;
  readonly clippedSamples: number;
  /** Of the filter's peak, whether trimmed or not. */
  readonly delaySamples: number;
}

export interface Applied {
  readonly filter: string;
  readonly gainDb: number;
  readonly files: AppliedFile[];
  readonly failed: { input: string; error: string }[];
  readonly warnings: string[];
}

async function measure(
  blocks: AsyncIterable<Audio>,
  name: string,
): Promise<{ shape: WavShape; peakDb: number }> {
  let [shape, largest] = [{ sampleRate: 0, channels: 0, frames: 0 }, 0];
  for await (const { sampleRate, channels } of blocks) {
    shape = { sampleRate, channels: channels.length, frames: shape.frames + channels[0].length };
    largest = Math.max(largest, ...channels.map(peak));
  }
  if (!Number.isFinite(largest)) throw new InputError(`${name}: too loud for 32-bit samples once filtered.`);
  return { shape, peakDb: 20 * Math.log10(largest) };
}

/** Filters every file twice: first to find the gain that all can share, then to write it. */
export async function applyFilter(request: ApplyRequest): Promise<Applied> {
  const { filter, audio, bits, trim } = request;
  const inputs = [filter, ...audio].filter((path) => sizeOf(path) !== undefined);
  const outputs = outputPaths(audio, request.out);
  for (const output of outputs) checkOutput(output, inputs);

  const design = await openFilter(filter, request.textRate);
  const designs = new Map<number, Filter>();
  const filterAt: FilterAt = (rate) => designs.get(rate) ?? designs.set(rate, design(rate)).get(rate)!;

  const files: Applied['files'] = [];
  const failed: Applied['failed'] = [];
  const warnings: string[] = [];
  const totalBytes = 2 * audio.reduce((sum, path) => sum + (sizeOf(path) ?? 0), 1);
  let doneBytes = 0;

  return withProgress('Filtering', async (onProgress) => {
    /** One pass over a file. Bad input costs only that file. */
    async function pass(input: string, use: (blocks: AsyncIterable<Audio>) => Promise<void>): Promise<void> {
      const bytes = sizeOf(input) ?? 0;
      const read = streamAudioFile(input, warnings, (share) =>
        onProgress((doneBytes + share * bytes) / totalBytes),
      );
      try {
        await use(filtered(read, filterAt, trim, input));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failed.push({ input, error: error.message });
      }
      doneBytes += bytes;
    }

    const measured: { input: string; output: string; shape: WavShape; peakDb: number }[] = [];
    for (const [k, input] of audio.entries()) {
      await pass(input, async (blocks) => {
        measured.push({ input, output: outputs[k], ...(await measure(blocks, input)) });
      });
    }
    const loudestDb = measured.reduce((max, { peakDb }) => Math.max(max, peakDb), -Infinity);
    const gainDb = request.gainDb ?? (loudestDb > 0 ? Math.floor(100 * (CEILING_DB - loudestDb)) / 100 : 0);

    for (const { input, output, shape, peakDb } of measured) {
      await pass(input, async (blocks) => {
        const clippedSamples = await writeScaled(blocks, dbToGain(gainDb), {
          path: output,
          inputs,
          shape,
          bits,
        });
        const delaySamples = delayOf(filterAt(shape.sampleRate).channels);
        const level = peakDb > -Infinity ? { peakDb: peakDb + gainDb } : {};
        files.push({ input, output, ...shape, ...level, clippedSamples, delaySamples });
        if (output !== request.out && parse(output).name !== parse(input).name) {
          warnings.push(`${input}: written as ${output}, because another input has the same name.`);
        }
        if (clippedSamples === 0) return;
        const fate = bits === 32 ? 'are beyond full scale, and will clip when played' : 'were clipped';
        const excessDb = Math.ceil(100 * (peakDb + gainDb)) / 100;
        warnings.push(
          `${output}: ${clippedSamples} samples ${fate}. Lower --gain by ${excessDb} dB, or leave it out.`,
        );
      });
    }
    if (request.gainDb === undefined && gainDb < 0) {
      warnings.push(`Lowered every file by ${-gainDb} dB, so that the loudest does not clip.`);
    }
    const ofFilter = [...designs.values()].flatMap((each) => each.warnings);
    return { filter, gainDb, files, failed, warnings: [...new Set([...ofFilter, ...warnings])] };
  });
}
