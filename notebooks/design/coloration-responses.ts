import { bandCentersHz, responseBandPowers } from '../../dsp/bands.js';
import { powerToDb } from '../../dsp/decibels.js';
import type { RangeHz } from '../../dsp/metrics/coloration.js';
import { mean } from '../../dsp/samples.js';
import type { DesignChart } from './before-after.js';

/** One channel of a response, and the same through the filter if there is one. */
export interface ScoredResponse {
  name: string;
  channel: number;
  sampleRate: number;
  rangeHz: RangeHz;
  before: Float32Array;
  after?: Float32Array;
}

/** A SOFA file can hold thousands. */
const MAX_CHARTS = 12;

function responseChart(channels: readonly ScoredResponse[]): DesignChart {
  const [{ name, sampleRate, rangeHz, after }] = channels;
  const frequencyHz = bandCentersHz(48, ...rangeHz);
  const levelsDb = (response: Float32Array, octaves: number): number[] =>
    responseBandPowers(response, sampleRate, frequencyHz, octaves).map((power) => powerToDb(power));
  const curves = (stage: 'before' | 'after', octaves: number): number[][] =>
    channels.map((channel) => {
      const zeroDb = mean(levelsDb(channel[stage]!, 1));
      return levelsDb(channel[stage]!, octaves).map((db) => db - zeroDb);
    });
  return {
    title: name,
    frequencyHz,
    panels: channels.map(({ channel }) => `Channel ${channel}`),
    series: [
      { label: after ? 'Before' : 'Response', role: 'before', db: curves('before', 1 / 48) },
      ...(after ? [{ label: 'After', role: 'after' as const, db: curves('after', 1 / 48) }] : []),
      { label: 'Octave smoothing', role: 'target', db: curves(after ? 'after' : 'before', 1) },
    ],
  };
}

/** The two smoothings whose difference holds the peaks and notches, for the first few responses. */
export function responseCharts(responses: readonly ScoredResponse[]): DesignChart[] {
  const names = [...new Set(responses.map(({ name }) => name))];
  const caption =
    'In 1/48 octaves, about the mean level. Peaks and notches are measured from the dashed curve.' +
    (names.length > MAX_CHARTS ? ` The first ${MAX_CHARTS} of ${names.length} responses are drawn.` : '');
  return names.slice(0, MAX_CHARTS).map((name, k) => ({
    ...responseChart(responses.filter((response) => response.name === name)),
    caption: k === 0 ? caption : undefined,
  }));
}
