import { parse } from 'node:path';
import { bandCentersHz, type LevelTable, responseBandPowers } from '../../dsp/bands.js';
import { powerToDb } from '../../dsp/decibels.js';
import { correctionOf, TRUSTED_HZ } from '../../dsp/equalizer/correction.js';
import { fitGraphic } from '../../dsp/equalizer/fit-graphic.js';
import { fitParametric } from '../../dsp/equalizer/fit-parametric.js';
import { mean, peak } from '../../dsp/samples.js';
import { AUDIO_FORMATS } from '../../formats/audio.js';
import { readCurve } from '../../formats/curve.js';
import { InputError } from '../../formats/input-error.js';
import { isSofa } from '../../formats/sofa.js';
import { isTextResponse } from '../../formats/text-response.js';
import { readInputFile } from '../../sim/node/read-file.js';
import type { Design, FitArgs } from './fit-design.js';
import { loadResponses } from './responses.js';
import { loadTarget } from './target.js';

/** One octave, in points of a correction. */
const FEWEST_POINTS = 24;

interface Measurement {
  readonly levels: LevelTable;
  readonly sampleRate?: number;
  readonly warnings: readonly string[];
}

/** Fits an equalizer to a curve or an impulse response. */
export async function designFromResponse(args: FitArgs): Promise<Design> {
  const { response: file, target: targetName = 'flat', bands, maxBoost: maxBoostDb } = args;
  if (args.id !== undefined) throw new InputError(`--id: chooses a run, but ${file} is not a run's result.`);
  if (args.graphic && bands !== undefined) {
    throw new InputError(
      '--bands: the graphic equalizer has its own 31 bands. Leave out --bands or --graphic.',
    );
  }
  const target = await loadTarget(targetName);
  const measured = await readMeasurement(args);
  const sampleRate = args.sampleRate ?? measured.sampleRate ?? 48000;
  const correction = correctionOf(measured.levels, target.table, sampleRate);
  if (correction.filter(([hz]) => hz <= TRUSTED_HZ).length < FEWEST_POINTS) {
    const span = (table: LevelTable): string =>
      `${Math.round(table[0][0])} to ${Math.round(table.at(-1)![0])} Hz`;
    throw new InputError(
      `${file}: covers ${span(measured.levels)} and the target ${span(target.table)}; expected them to share at least an octave between 20 Hz and 10 kHz.`,
    );
  }
  const warnings = [...measured.warnings, ...target.warnings];
  if (args.target === undefined) {
    warnings.push(
      `${file}: aimed at flat. A response measured at the eardrum needs another --target, such as harman-over-ear-2018.`,
    );
  }
  if (target.file !== undefined && correction.every(([, db]) => db === 0)) {
    warnings.push(`${target.file}: holds the same curve as the response. A target needs a file of its own.`);
  }
  const equalizer = (args.graphic ? fitGraphic : fitParametric)(correction, {
    sampleRate,
    bands,
    maxBoostDb,
  });
  return {
    name: parse(file).name + (args.channel ? `-${args.channel}` : ''),
    inputs: [file, target.file ?? file],
    sampleRate,
    channels: [{ equalizer, response: measured.levels, target: target.table, correction }],
    facts: { target: targetName },
    warnings,
  };
}

async function readMeasurement({ response: file, channel, sampleRate }: FitArgs): Promise<Measurement> {
  const bytes = await readInputFile(file);
  // An impulse response keeps its own rate: only its magnitude is needed.
  if (isSofa(bytes) || AUDIO_FORMATS.some((format) => format.matches(bytes))) return averaged(file, channel);
  if (isTextResponse(bytes)) return averaged(file, channel, sampleRate);
  const { frequencyHz, levelDb, warnings } = readCurve(bytes, file);
  checkChannel(file, channel, 1);
  return { levels: frequencyHz.map((hz, row) => [hz, levelDb[row]]), warnings };
}

/** The mean power over a file's seatings, and over its channels unless one is chosen. */
async function averaged(file: string, channel?: number, textRate?: number): Promise<Measurement> {
  const { sampleRate, responses, warnings } = await loadResponses([file], { sampleRate: textRate });
  const count = responses[0].channels.length;
  checkChannel(file, channel, count);
  const chosen = responses.flatMap(({ channels }) => (channel ? [channels[channel - 1]] : channels));
  if (chosen.every((samples) => peak(samples) === 0)) {
    throw new InputError(
      `${file}: found only silence${channel ? ` in channel ${channel}` : ''}, expected an impulse response.`,
    );
  }
  if (count > 1 && !channel) {
    warnings.push(
      `${file}: its ${count} channels were averaged into one equalizer. Use --channel to fit one.`,
    );
  }
  const gridHz = bandCentersHz(48, 20, Math.min(20000, 0.46 * sampleRate));
  const powers = chosen.map((samples) => responseBandPowers(samples, sampleRate, gridHz, 1 / 48));
  // The floor keeps an exact zero of the spectrum finite.
  const levels: LevelTable = gridHz.map((hz, k) => [
    hz,
    powerToDb(1e-100 + mean(powers.map((power) => power[k]))),
  ]);
  return { levels, sampleRate, warnings };
}

function checkChannel(file: string, channel: number | undefined, count: number): void {
  if (channel !== undefined && channel > count) {
    throw new InputError(`--channel: found ${channel}, but ${file} has only ${count}.`);
  }
}
