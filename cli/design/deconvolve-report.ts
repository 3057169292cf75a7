import { bandCentersHz, responseBandPowers } from '../../dsp/bands.js';
import { powerToDb } from '../../dsp/decibels.js';
import { peak } from '../../dsp/samples.js';
import { designReport, type DesignPage } from '../../notebooks/design/before-after.js';
import type { ChartSpec } from '../../notebooks/page/chart-spec.js';
import type { Measured } from './deconvolve-measure.js';

const PER_OCTAVE = 24;
/** How much of the response is drawn, around the onsets. */
const SHOWN_S = { before: 0.001, after: 0.01 };

function timeChart(channels: readonly Measured[], panels: string[], sampleRate: number): ChartSpec {
  const onset = Math.min(...channels.map(({ figures }) => figures.onsetSample));
  const from = Math.max(0, onset - Math.round(SHOWN_S.before * sampleRate));
  const values = channels.map(({ response }) =>
    Array.from(response.subarray(from, onset + Math.round(SHOWN_S.after * sampleRate))),
  );
  const ms = values[0].map((_, n) => (1000 * (from + n)) / sampleRate);
  const top = Math.max(...values.map(peak));
  return {
    title: 'Start of the impulse response',
    caption: `100 % is a sample of ${top.toPrecision(3)}.`,
    panels,
    x: { label: 'Time', unit: 'ms', values: ms, range: [ms[0], ms[ms.length - 1]] },
    y: { label: 'Amplitude', unit: '%', range: [-110, 110] },
    series: [
      {
        label: 'Result',
        pen: { color: 'series-1' },
        values: values.map((taps) => taps.map((tap) => (100 * tap) / top)),
      },
    ],
  };
}

/** `isShaped` says that a window, a length or a calibration makes the result differ from the raw response. */
export function deconvolveReport(
  summary: Omit<DesignPage, 'charts'>,
  channels: readonly Measured[],
  sampleRate: number,
  isShaped: boolean,
): string {
  const frequencyHz = bandCentersHz(PER_OCTAVE, 20, Math.min(20000, 0.45 * sampleRate));
  const levels = (which: 'raw' | 'response'): number[][] =>
    channels.map((one) =>
      responseBandPowers(one[which], sampleRate, frequencyHz, 1 / PER_OCTAVE).map(powerToDb),
    );
  const panels = channels.map(({ figures }) => `Channel ${figures.channel}`);
  const series = [
    ...(isShaped ? [{ label: 'As recorded', role: 'before' as const, db: levels('raw') }] : []),
    { label: 'Result', role: 'after' as const, db: levels('response') },
  ];
  const caption = `The gain from the stimulus file to the recording, in bands of 1/${PER_OCTAVE} octave.`;
  return designReport({
    ...summary,
    charts: [{ title: 'Frequency response', caption, frequencyHz, panels, series }],
    extra: [timeChart(channels, panels, sampleRate)],
  });
}
