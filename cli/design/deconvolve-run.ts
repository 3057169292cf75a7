import { parse, resolve } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { checkOutput, writeOutputFile } from '../../sim/node/write-file.js';
import type { Outcome } from '../command.js';
import { table } from '../table.js';
import { readInputs, type Inputs } from './deconvolve-inputs.js';
import { measure, type ChannelFigures, type Measurement } from './deconvolve-measure.js';
import { warningsOf } from './deconvolve-warnings.js';
import type { DeconvolveArgs } from './deconvolve.js';

const COLUMNS = ['Channel', 'Onset (s)', 'Signal to noise (dB)', 'Recording peak (dBFS)'];

const rowOf = ({ channel, onsetS, signalToNoiseDb, recordingPeakDb }: ChannelFigures): string[] => [
  `${channel}`,
  onsetS.toFixed(5),
  signalToNoiseDb.toFixed(1),
  recordingPeakDb.toFixed(1),
];

/** What was decided on the user's behalf. */
function notesOf(
  { stimuli, recorded, sampleRate }: Inputs,
  { channels, inTurn, alignment }: Measurement,
): string[] {
  const { mls } = stimuli[0];
  const aligned = inTurn
    ? 'The channels were recorded in turn, so each was shifted to its own onset; --align common keeps their delays.'
    : 'Each channel was shifted to its own onset.';
  return [
    mls && `The stimulus is ${mls.periods} periods of an MLS of order ${mls.order}; the first was dropped.`,
    recorded.sampleRate !== sampleRate &&
      `The recording was resampled from ${recorded.sampleRate} Hz, so the result holds up to ${Math.round(0.45 * Math.min(sampleRate, recorded.sampleRate))} Hz.`,
    channels.length > 1 &&
      (alignment === 'each' ? aligned : 'One common shift keeps the delays between the channels.'),
  ].filter((note) => typeof note === 'string');
}

export async function runDeconvolve(args: DeconvolveArgs): Promise<Outcome> {
  const { recording, stimulus, report, calibration = [], out = `${parse(recording).name}-ir.wav` } = args;
  const files = [recording, stimulus, ...calibration];
  const inputs = await readInputs(args);
  checkOutput(out, files);
  if (report !== undefined) {
    checkOutput(report, files);
    if (resolve(report) === resolve(out))
      throw new InputError(`${report}: is named for both --out and --report.`);
  }

  const { sampleRate } = inputs;
  const measurement = measure(inputs, args);
  const { channels, frames, inTurn, alignment } = measurement;
  const method = inputs.stimuli[0].mls ? 'mls' : 'division';
  const warnings = [...inputs.warnings, ...warningsOf(measurement, recording, method === 'mls')];
  const responses = channels.map((one) => one?.response ?? new Float32Array(frames));
  writeOutputFile(out, encodeWav({ sampleRate, channels: responses }), files);

  const measured = channels.filter((one) => one !== undefined);
  const rows = measured.map(({ figures }) => rowOf(figures));
  const what = `${channels.length === 1 ? 'one response' : `${channels.length} responses`} of ${((1000 * frames) / sampleRate).toFixed(1)} ms at ${sampleRate} Hz`;
  const lines = [`Wrote ${out}: ${what}.`, ...notesOf(inputs, measurement)];
  if (report !== undefined) {
    const { deconvolveReport } = await import('./deconvolve-report.js');
    const title = `Impulse response from ${parse(recording).base}`;
    const verdict = [`Found ${what}.`, ...lines.slice(1)].join(' ');
    const isShaped = calibration.length > 0 || (args.window ?? args.length) !== undefined;
    const summary = { title, verdict, warnings, table: { columns: COLUMNS, rows } };
    writeOutputFile(report, deconvolveReport(summary, measured, sampleRate, isShaped), files);
    lines.push(`Wrote ${report}.`);
  }
  const figures = channels.map((one, c) => ({ channel: c + 1, found: one !== undefined, ...one?.figures }));
  return {
    json: { file: out, report, method, sampleRate, frames, inTurn, alignment, channels: figures, warnings },
    text: [...lines, '', table([COLUMNS, ...rows], 1)].join('\n'),
    warnings,
  };
}
