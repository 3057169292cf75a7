import { bandCentersHz, levelAt, type LevelTable } from '../../dsp/bands.js';
import { bankResponse, MAX_GAIN_DB } from '../../dsp/descriptor/bands.js';
import { fitParametric } from '../../dsp/equalizer/fit-parametric.js';
import { type TargetName, TARGETS } from '../../dsp/targets.js';
import { EQUALIZER_FORMATS, writeEqualizer } from '../../formats/equalizer/index.js';
import { InputError } from '../../formats/input-error.js';

export const WORD_FORMATS: readonly { name: string; suffix: string }[] = [
  ...EQUALIZER_FORMATS,
  { name: 'target', suffix: '-target.csv' },
];

export interface WordExport {
  readonly format: string;
  /** The gain of the band that weighs most. Negative for the word's opposite. */
  readonly amountDb: number;
  readonly sampleRate: number;
  /** What the `target` format adds the word to. */
  readonly target: string;
}

function check({ format, amountDb, sampleRate, target }: WordExport): void {
  const oneOf = (option: string, found: string, names: readonly string[]): void => {
    if (!names.includes(found))
      throw new InputError(`${option}: found "${found}", expected one of ${names.join(', ')}`);
  };
  const formats = WORD_FORMATS.map(({ name }) => name);
  oneOf('--format', format, formats);
  oneOf('--target', target, Object.keys(TARGETS));
  if (!(Math.abs(amountDb) <= MAX_GAIN_DB))
    throw new InputError(
      `--amount: found ${amountDb}, expected decibels from -${MAX_GAIN_DB} to ${MAX_GAIN_DB}`,
    );
  if (!(Number.isInteger(sampleRate) && sampleRate >= 8000 && sampleRate <= 384000))
    throw new InputError(`--sample-rate: found ${sampleRate}, expected whole hertz from 8000 to 384000`);
}

/** A file that holds what the slider plays at `amountDb`, apart from its overall level. */
export function exportWord(
  word: string,
  weights: readonly number[],
  options: WordExport,
): string | Uint8Array {
  check(options);
  const { format, amountDb, sampleRate, target } = options;
  const response = bankResponse(Float64Array.from(weights, (weight) => weight * amountDb));
  const curve: LevelTable = bandCentersHz(24, 20, 20000).map((hz) => [hz, 20 * Math.log10(response(hz))]);
  if (format === 'target') {
    const base = TARGETS[target as TargetName];
    const rows = curve.map(([hz, db]) => `${hz.toFixed(2)},${(db + levelAt(base, hz)).toFixed(2)}\n`);
    return `frequency,raw\n${rows.join('')}`;
  }
  // The fit counts boosts from the curve's median, which may lie at its very bottom.
  const equalizer = fitParametric(curve, { sampleRate, maxBoostDb: 2 * MAX_GAIN_DB });
  return writeEqualizer(format, { sampleRate, channels: [equalizer], title: word });
}
