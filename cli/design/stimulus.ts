import type { Argv } from 'yargs';
import { InputError } from '../../formats/input-error.js';
import { defineCommand, type Command, type CommandGroup, type Outcome } from '../command.js';
import { numberOption, outOption } from '../options.js';

const DEFAULT = { sampleRate: 48000, levelDb: -18, durationS: 5, startHz: 5, order: 16, periods: 4 };
/** Players swallow the start of a file, and a recording that stops with the file must still hold the tail. */
const SILENCE_S = { before: 0.25, after: 1 };
const MAX_FRAMES = 2 ** 23;

interface Shared {
  out?: string;
  sampleRate?: number;
  level?: number;
}

function wholeOption(
  name: string,
  describe: string,
  min: number,
  max: number,
): ReturnType<typeof numberOption> {
  const option = numberOption(name, describe, min, max);
  const coerce = (value: string | string[]): number => {
    const number = option.coerce(value);
    if (Number.isInteger(number)) return number;
    throw new InputError(`--${name}: found "${number}", expected a whole number`);
  };
  return { ...option, coerce };
}

const sharedOptions = (yargs: Argv, name: string): Argv<Shared> =>
  yargs
    .option('out', outOption(`The WAV file to write; by default ${name}.wav`))
    .option('sample-rate', {
      ...wholeOption('sample-rate', `In Hz; by default ${DEFAULT.sampleRate}`, 8000, 384000),
      alias: 'rate',
    })
    .option('level', {
      ...numberOption('level', `Peak in dBFS; by default ${DEFAULT.levelDb}`, -80, 0),
      alias: 'level-db',
    });

function checkFrames(frames: number, advice: string): void {
  if (frames > MAX_FRAMES)
    throw new InputError(
      `The stimulus would have ${Math.round(frames)} samples, expected at most ${MAX_FRAMES}. ${advice}`,
    );
}

/** Scales a signal of amplitude 1 to its level, and writes it. */
async function write(
  kind: string,
  signal: Float32Array,
  args: Shared,
  facts: object,
  what: string,
): Promise<Outcome> {
  const { out: file = `${kind}.wav`, sampleRate = DEFAULT.sampleRate, level = DEFAULT.levelDb } = args;
  const { dbToGain } = await import('../../dsp/decibels.js');
  const { encodeWav } = await import('../../formats/wav-writer.js');
  const { writeOutputFile } = await import('../../sim/node/write-file.js');
  const gain = dbToGain(level);
  writeOutputFile(file, encodeWav({ sampleRate, channels: [signal.map((value) => gain * value)] }), []);
  const durationS = signal.length / sampleRate;
  return {
    json: { file, kind, sampleRate, frames: signal.length, durationS, levelDb: level, ...facts },
    text: [
      `Wrote ${file}: ${what}, peak ${level} dBFS, ${durationS.toFixed(1)} s in all at ${sampleRate} Hz.`,
      'Turn the volume down, start recording, and play it once. Then run:',
      `  earbench deconvolve recording.wav --stimulus ${file} --out response.wav`,
    ].join('\n'),
  };
}

const sweep = defineCommand({
  usage: 'sweep',
  summary: 'Write an exponential sweep: the best choice against noise and distortion',
  options: (yargs) =>
    sharedOptions(yargs, 'sweep')
      .option('duration', {
        ...numberOption('duration', `In seconds, roughly; by default ${DEFAULT.durationS}`, 0.1, 120),
        alias: 'duration-s',
      })
      .option('band', {
        type: 'string',
        array: true,
        nargs: 2,
        describe: `Lowest and highest frequency in Hz; by default ${DEFAULT.startHz} and half the rate`,
      }),
  async run(args) {
    const { sampleRate = DEFAULT.sampleRate, duration = DEFAULT.durationS, band } = args;
    const [startHz, endHz] = band?.slice(-2).map(Number) ?? [DEFAULT.startHz, sampleRate / 2];
    if (!(startHz >= 1 && endHz >= 2 * startHz && endHz <= sampleRate / 2)) {
      throw new InputError(
        `--band: found "${band?.join(' ')}", expected a low and a high frequency at least an octave apart, from 1 to ${sampleRate / 2} Hz.`,
      );
    }
    checkFrames(duration * sampleRate, 'Lower --duration.');
    // A synchronized sweep spends at least one period of its start frequency on each factor of e.
    const startFor = band ? startHz : Math.max(startHz, Math.ceil(Math.log(endHz / startHz) / duration));
    const signals = await import('../../dsp/signals/sweep.js');
    const samples = signals.sweep({ startHz: startFor, endHz, durationS: duration, sampleRate });
    const [before, after] = [SILENCE_S.before, SILENCE_S.after].map((s) => Math.round(s * sampleRate));
    const padded = new Float32Array(before + samples.length + after);
    padded.set(samples, before);
    const sweepS = samples.length / sampleRate;
    const what = `a sweep of ${sweepS.toFixed(1)} s from ${startFor} to ${endHz} Hz`;
    return write('sweep', padded, args, { startHz: startFor, endHz, sweepS }, what);
  },
});

const mls = defineCommand({
  usage: 'mls',
  summary: 'Write a maximum-length sequence; player and recorder must share a clock',
  options: (yargs) =>
    sharedOptions(yargs, 'mls')
      .option(
        'order',
        wholeOption('order', `A period has 2^order − 1 samples; by default ${DEFAULT.order}`, 8, 20),
      )
      .option(
        'periods',
        wholeOption('periods', `All but the first are averaged; by default ${DEFAULT.periods}`, 2, 64),
      ),
  async run(args) {
    const { order = DEFAULT.order, periods = DEFAULT.periods } = args;
    checkFrames(periods * (2 ** order - 1), 'Lower --order or --periods.');
    const signals = await import('../../dsp/signals/mls.js');
    const sequence = signals.mls(order);
    const samples = new Float32Array(periods * sequence.length);
    for (let p = 0; p < periods; p++) samples.set(sequence, p * sequence.length);
    const facts = { order, periods, periodSamples: sequence.length };
    return write('mls', samples, args, facts, `${periods} periods of an MLS of order ${order}`);
  },
});

export const stimulus: CommandGroup = {
  name: 'stimulus',
  summary: 'Write a sweep or an MLS, to play and record with any program',
  commands: [sweep, mls] as Command[],
};
