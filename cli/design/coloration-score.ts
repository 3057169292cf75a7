import {
  type Coloration,
  COLORATION_RANGE_HZ,
  colorationOf,
  meanColoration,
} from '../../dsp/metrics/coloration.js';
import { peak } from '../../dsp/samples.js';
import { convolve } from '../../dsp/spectrum.js';
import { InputError } from '../../formats/input-error.js';
import type { ScoredResponse } from '../../notebooks/design/coloration-responses.js';
import { table } from '../table.js';
import {
  cellsOf,
  eachFile,
  exitCodeOf,
  HEADINGS,
  loadSounding,
  rangeFor,
  type Request,
  rounded,
  type Scored,
} from './coloration-batch.js';
import { loadFilter } from './filter.js';
import { type LoadedResponse, responseName } from './responses.js';

interface Entry extends ScoredResponse {
  file: string;
  measurement?: number;
  score: Coloration;
}

/** A mono filter serves every channel. */
function throughFilter(
  response: LoadedResponse,
  taps: readonly Float32Array[],
  filter: string,
): Float32Array[] {
  const { channels } = response;
  if (taps.length > 1 && taps.length < channels.length)
    throw new InputError(
      `${response.file}: has ${channels.length} channels, but the filter ${filter} has ${taps.length}.`,
    );
  return channels.map((channel, k) => {
    const filtered = convolve(channel, taps[taps.length > 1 ? k : 0]);
    if (peak(filtered) === 0 && peak(channel) > 0)
      throw new InputError(`${filter}: silences channel ${k + 1}, which then has no coloration.`);
    return filtered;
  });
}

/** Scores every channel of every response, each file at its own sample rate. */
export async function scoreFiles({ files, filter, range, sampleRate: forcedRate }: Request): Promise<Scored> {
  const [lowHz, highHz] = range ?? COLORATION_RANGE_HZ;
  const entries: Entry[] = [];
  const notes = new Set<string>();
  const filters = new Map<number, ReturnType<typeof loadFilter>>();

  async function filtered(response: LoadedResponse, sampleRate: number): Promise<Float32Array[] | undefined> {
    if (filter === undefined) return undefined;
    if (!filters.has(sampleRate)) filters.set(sampleRate, loadFilter(filter, sampleRate));
    const { channels, warnings } = await filters.get(sampleRate)!;
    for (const warning of warnings) notes.add(warning);
    if (channels.length > response.channels.length)
      notes.add(
        `${filter}: has ${channels.length} channels, and ${response.file} takes only the first ${response.channels.length}.`,
      );
    return throughFilter(response, channels, filter);
  }

  const errors = await eachFile(files, async (file) => {
    const { sampleRate, responses, warnings } = await loadSounding(file, forcedRate);
    const rangeHz = rangeFor(range, sampleRate, file);
    for (const warning of warnings) notes.add(warning);
    if (rangeHz[1] < highHz) notes.add(`${file}: scored up to its Nyquist frequency, ${rangeHz[1]} Hz.`);
    for (const response of responses) {
      const [name, { measurement }] = [responseName(response), response];
      const outputs = await filtered(response, sampleRate);
      response.channels.forEach((before, k) => {
        if (peak(before) === 0)
          return void notes.add(`${name}: channel ${k + 1} is silent, and is left out.`);
        const after = outputs?.[k];
        const score = rounded(colorationOf(after ?? before, sampleRate, rangeHz));
        entries.push({ file, measurement, name, channel: k + 1, sampleRate, rangeHz, before, after, score });
      });
    }
  });

  const warnings = [...notes];
  const mean = meanColoration(entries.map(({ score }) => score));
  const columns = ['Response', 'Channel', ...HEADINGS];
  const rows = entries.map(({ name, channel, score }) => [name, `${channel}`, ...cellsOf(score)]);
  if (rows.length > 1) rows.push(['Mean', '', ...cellsOf(mean)]);
  const title = `Coloration in dB, ${lowHz} to ${highHz} Hz${filter === undefined ? '' : `, through ${filter}`}`;
  const responses = entries.map(({ file, measurement, channel, score }) => ({
    file,
    measurement,
    channel,
    ...score,
  }));
  return {
    json: { responses, ...(errors.length > 0 && { errors }) },
    text: `${title}\n\n${table([columns, ...rows], 1)}`,
    warnings,
    exitCode: exitCodeOf(errors),
    async page() {
      const { designReport } = await import('../../notebooks/design/before-after.js');
      const { responseCharts } = await import('../../notebooks/design/coloration-responses.js');
      const [peakDb, , , broadbandDb] = cellsOf(mean);
      return designReport({
        title,
        verdict: `${entries.length > 1 ? 'On average, the' : 'The'} peak error is ${peakDb} dB and the broadband error ${broadbandDb} dB.`,
        warnings: [...errors.map(({ error }) => error), ...warnings],
        table: { columns, rows },
        charts: responseCharts(entries),
      });
    },
  };
}
