import { bandCentersHz, type LevelTable } from '../../dsp/bands.js';
import { TRUSTED_HZ } from '../../dsp/equalizer/correction.js';
import { highestLevel } from '../../dsp/equalizer/headroom.js';
import type { ParametricEqualizer } from '../../dsp/equalizer/parametric.js';
import {
  deviationOf,
  type PreferenceModel,
  preferenceModelFor,
  preferenceScore,
} from '../../dsp/metrics/preference.js';
import { table } from '../table.js';
import type { DesignedChannel } from './fit-design.js';

export interface Figures extends ParametricEqualizer {
  readonly ear?: string;
  readonly boostDb: number;
  /** The standard deviation from the target, up to 10 kHz. */
  readonly errorDb?: { before: number; after: number };
  readonly preference?: { model: PreferenceModel; before: number; after: number };
  /** The largest difference from the equalizer that a run found. */
  readonly departureDb?: number;
}

/** `writtenDbAt` is the level that the file gives, with its preamp. */
export function figuresOf(
  channel: DesignedChannel,
  writtenDbAt: (hz: number) => number,
  sampleRate: number,
): Figures {
  const { ear, equalizer } = channel;
  const common = { ear, ...equalizer, boostDb: Math.max(0, highestLevel(equalizer.bands, sampleRate).db) };
  if ('foundDbAt' in channel) {
    const gridHz = bandCentersHz(24, 20, Math.min(20000, 0.45 * sampleRate));
    const departuresDb = gridHz.map((hz) => writtenDbAt(hz) - equalizer.preampDb - channel.foundDbAt(hz));
    return { ...common, departureDb: Math.max(...departuresDb.map(Math.abs)) };
  }
  const errors: LevelTable[] = [
    channel.correction.map(([hz, db]) => [hz, -db]),
    channel.correction.map(([hz, db]) => [hz, writtenDbAt(hz) - db]),
  ];
  const [before, after] = errors.map((error) =>
    deviationOf(error.filter(([hz]) => hz <= TRUSTED_HZ).map(([, db]) => db)),
  );
  const model = preferenceModelFor(channel.target);
  const [scoreBefore, scoreAfter] = errors.map((error) => model && preferenceScore(error, model));
  const scored = model && scoreBefore !== undefined && scoreAfter !== undefined;
  return {
    ...common,
    errorDb: { before, after },
    preference: scored ? { model, before: scoreBefore, after: scoreAfter } : undefined,
  };
}

/** With a header row. */
export function bandRows({ bands }: ParametricEqualizer): string[][] {
  return [
    ['Band', 'Hz', 'Gain, dB', 'Q'],
    ...bands.map(({ type, frequencyHz, gainDb, q }) => [
      type,
      `${frequencyHz}`,
      gainDb.toFixed(1),
      q.toFixed(2),
    ]),
  ];
}

export function figureRows({ preampDb, boostDb, errorDb, preference, departureDb }: Figures): string[][] {
  const rows = [
    ['Preamp', `${preampDb.toFixed(1)} dB`],
    ['Largest boost', `${boostDb.toFixed(1)} dB`],
  ];
  if (errorDb)
    rows.push([
      'Error up to 10 kHz',
      `${errorDb.before.toFixed(2)} dB before, ${errorDb.after.toFixed(2)} dB after`,
    ]);
  if (preference) {
    const { model, before, after } = preference;
    rows.push([`Harman preference, ${model}`, `${before.toFixed(0)} before, ${after.toFixed(0)} after`]);
  }
  if (departureDb !== undefined)
    rows.push(["Off the run's equalizer by", `${departureDb.toFixed(2)} dB at most`]);
  return rows;
}

/** The 31 bands of two ears would push the figures off the screen, so a run's are left out. */
export function figuresText(figures: Figures): string {
  if (figures.ear) return table([['Ear', figures.ear], ...figureRows(figures)]);
  const bands = figures.bands.length > 0 ? table(bandRows(figures), 1) : 'No band is needed.';
  return `${bands}\n\n${table(figureRows(figures))}`;
}
