import { parse, resolve } from 'node:path';
import { dbToGain, powerToDb } from '../../dsp/decibels.js';
import { designInverses, type Inverse } from '../../dsp/inverse/index.js';
import { METHODS } from '../../dsp/inverse/methods.js';
import { nextPowerOfTwo, peak } from '../../dsp/samples.js';
import { powerOf, spectrumOf } from '../../dsp/spectrum.js';
import { InputError } from '../../formats/input-error.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { checkOutput, writeOutputFile } from '../../sim/node/write-file.js';
import type { Outcome } from '../command.js';
import type { InvertArgs } from './invert.js';
import { type LoadedResponse, loadResponses, responseName } from './responses.js';
import { loadTarget } from './target.js';

/** Longer input is a recording or music, given by mistake. */
const LONGEST_S = 20;
const NOTABLE_TRUNCATION_DB = 1;
const NOTABLE_GAIN_DB = 40;

function seatingsByChannel(responses: readonly LoadedResponse[], sampleRate: number): Float32Array[][] {
  const [first] = responses;
  for (const response of responses) {
    const [name, { channels }] = [responseName(response), response];
    if (channels.length !== first.channels.length) {
      throw new InputError(
        `${name}: found a channel count of ${channels.length}, expected ${first.channels.length} as in ${first.file}.`,
      );
    }
    const silent = channels.findIndex((samples) => peak(samples) === 0);
    if (silent >= 0) throw new InputError(`${name}: channel ${silent + 1} is silent, so it has no inverse.`);
    const seconds = channels[0].length / sampleRate;
    if (seconds > LONGEST_S) {
      throw new InputError(
        `${name}: found ${seconds.toFixed(1)} s, expected an impulse response of at most ${LONGEST_S} s. To get one from a recording, run earbench deconvolve.`,
      );
    }
  }
  return first.channels.map((_, channel) => responses.map(({ channels }) => channels[channel]));
}

function peakGainDb(filter: Float32Array): number {
  return powerToDb(peak(powerOf(spectrumOf(filter, nextPowerOfTwo(8 * filter.length)))));
}

function designWarnings(
  args: InvertArgs,
  { options, truncationErrorDb }: Inverse,
  highestDb: number,
): string[] {
  const { mode, taps, bandHz } = options;
  return [
    args.band && args.band[1] > bandHz[1] && `--band: ends at ${bandHz[1]} Hz, half the sample rate.`,
    mode === 'phase' &&
      (args.target ?? args.maxBoost) !== undefined &&
      '--target and --max-boost have no effect with --mode phase.',
    truncationErrorDb > NOTABLE_TRUNCATION_DB &&
      `With ${taps} taps the filter is up to ${truncationErrorDb.toFixed(1)} dB from its design. Raise --taps, or narrow --band.`,
    highestDb > NOTABLE_GAIN_DB &&
      `The filter's gain reaches ${highestDb.toFixed(0)} dB. Before playing through it, consider --band and --max-boost.`,
  ].filter((warning) => typeof warning === 'string');
}

export async function writeInverse(args: InvertArgs): Promise<Outcome> {
  const { ir, method = 'robust', mode, taps, band, maxBoost, report, target: targetName = 'flat' } = args;
  const file = args.out ?? `${parse(ir[0]).name}-inverse.wav`;
  const target = await loadTarget(targetName);
  const inputs = target.file ? [...ir, target.file] : ir;
  checkOutput(file, inputs);
  if (report !== undefined) {
    checkOutput(report, inputs);
    if (resolve(report) === resolve(file))
      throw new InputError(`${report}: named for both the filter and the report.`);
  }
  const { sampleRate, responses, warnings } = await loadResponses(ir, args);
  const [lowHz] = band ?? METHODS[method].bandHz;
  if (lowHz >= sampleRate / 2) {
    throw new InputError(
      `--band: starts at ${lowHz} Hz, expected less than ${sampleRate / 2} Hz, half the sample rate.`,
    );
  }
  const channels = seatingsByChannel(responses, sampleRate);
  const inverse = designInverses(channels, sampleRate, {
    method,
    mode,
    taps,
    target: target.table,
    bandHz: band,
    maxBoostDb: maxBoost,
  });
  const { options, delaySamples, truncationErrorDb } = inverse;

  // One gain for all channels keeps their balance. SPEQ stays the exact inverse, and an all-pass needs none.
  const highestDb = Math.max(...inverse.filters.map(peakGainDb));
  if (!Number.isFinite(highestDb))
    throw new InputError(
      `${ir[0]}: its inverse does not fit 32-bit floats. Check the levels of the response and the target.`,
    );
  const gainDb = method === 'speq' || options.mode === 'phase' ? 0 : -highestDb;
  const filters = inverse.filters.map((filter) => filter.map((tap) => tap * dbToGain(gainDb)));
  warnings.push(...target.warnings, ...designWarnings(args, inverse, highestDb + gainDb));

  const delayMs = (1000 * delaySamples) / sampleRate;
  const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;
  const summary = [
    `${count(filters.length, 'channel')} of ${count(options.taps, 'tap')} at ${sampleRate} Hz, from ${count(responses.length, 'seating')}.`,
    `Method ${method}, mode ${options.mode}, target ${targetName}, ${options.bandHz.join(' to ')} Hz.`,
    `Gain applied ${gainDb.toFixed(1)} dB, delay ${delaySamples} samples (${delayMs.toFixed(2)} ms).`,
  ];
  writeOutputFile(file, encodeWav({ sampleRate, channels: filters }), inputs);
  if (report !== undefined) {
    const { inverseReport } = await import('../../notebooks/design/inverse-report.js');
    const page = inverseReport({
      title: parse(file).base,
      summary: summary.join(' '),
      warnings,
      channels,
      sampleRate,
      inverse,
      gainDb,
    });
    writeOutputFile(report, page, inputs);
  }
  return {
    json: {
      file,
      report,
      method,
      mode: options.mode,
      target: targetName,
      bandHz: options.bandHz,
      maxBoostDb: Number.isFinite(options.maxBoostDb) ? options.maxBoostDb : undefined,
      sampleRate,
      channels: filters.length,
      seatings: responses.length,
      taps: options.taps,
      delaySamples,
      delayMs,
      gainDb,
      peakGainDb: highestDb + gainDb,
      truncationErrorDb,
      warnings,
    },
    text: [`Wrote ${report === undefined ? file : `${file} and ${report}`}.`, ...summary].join('\n'),
    warnings,
  };
}
