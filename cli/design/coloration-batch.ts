// What scoring and comparing have in common: a batch of files, of which some may be bad.
import { type Coloration, COLORATION_RANGE_HZ, type RangeHz } from '../../dsp/metrics/coloration.js';
import { peak } from '../../dsp/samples.js';
import { InputError } from '../../formats/input-error.js';
import { COLORATION_METRICS, formatMetric, METRICS } from '../../sim/metric-info.js';
import { EXIT, type Outcome } from '../command.js';
import { loadResponses, type LoadedResponses } from './responses.js';

export interface Request {
  files: readonly string[];
  filter?: string;
  range?: RangeHz;
  sampleRate?: number;
}

export interface Scored extends Outcome {
  page: () => Promise<string>;
}

export interface Failure {
  file: string;
  error: string;
}

/** A file's responses, of which at least one channel holds sound. */
export async function loadSounding(file: string, sampleRate?: number): Promise<LoadedResponses> {
  const loaded = await loadResponses([file], { sampleRate });
  if (loaded.responses.some(({ channels }) => channels.some((channel) => peak(channel) > 0))) return loaded;
  throw new InputError(`${file}: is silent, so it has no coloration.`);
}

/** Does every file, and reports the bad ones on standard error. Throws if none was good. */
export async function eachFile(
  files: readonly string[],
  work: (file: string) => Promise<void>,
): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const file of files) {
    try {
      await work(file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push({ file, error: error.message });
    }
  }
  const messages = [...new Set(failures.map(({ error }) => error))];
  if (failures.length === files.length) throw new InputError(messages.join('\n'));
  for (const message of messages) console.error(`error: ${message}`);
  return failures;
}

export const exitCodeOf = (failures: readonly Failure[]): number =>
  failures.length > 0 ? EXIT.badInput : EXIT.done;

/** The range that was asked for, or the authors' as far as the sample rate allows. */
export function rangeFor(asked: RangeHz | undefined, sampleRate: number, file: string): RangeHz {
  const [lowHz, highHz] = asked ?? COLORATION_RANGE_HZ;
  const nyquistHz = sampleRate / 2;
  if (highHz <= nyquistHz) return [lowHz, highHz];
  if (!asked && nyquistHz >= 2 * lowHz) return [lowHz, nyquistHz];
  throw new InputError(
    `${file}: holds nothing above ${nyquistHz} Hz, but the range ends at ${highHz} Hz. Lower --range.`,
  );
}

export const HEADINGS = COLORATION_METRICS.map((name) => METRICS[name].label);

export const cellsOf = (score: Coloration): string[] =>
  COLORATION_METRICS.map((name) => formatMetric(name, score[name]));

/** As in a run's result. */
export function rounded({ peakDb, notchDb, erbDb, broadbandDb }: Coloration): Coloration {
  const round = (db: number): number => +db.toFixed(4) + 0;
  return {
    peakDb: round(peakDb),
    notchDb: round(notchDb),
    erbDb: round(erbDb),
    broadbandDb: round(broadbandDb),
  };
}
