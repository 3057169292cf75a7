import { bandCentersHz } from '../../dsp/bands.js';
import { bandLevels, TRUSTED_HZ } from '../../dsp/equalizer/correction.js';
import { mean } from '../../dsp/samples.js';
import { type DesignChart, designReport } from '../../notebooks/design/before-after.js';
import type { Design, DesignedChannel } from './fit-design.js';
import { bandRows, figureRows, type Figures } from './fit-figures.js';

type DbAt = (hz: number) => number;

/** `written` is each channel's level as the file gives it, with its preamp. */
export function fitReport(design: Design, written: readonly DbAt[], figures: readonly Figures[]): string {
  const { name, sampleRate, channels, warnings } = design;
  const verdict = figures.map((one) => {
    const facts = figureRows(one).map(([label, value]) => `${label}: ${value}.`);
    return [...(one.ear ? [`The ${one.ear} ear.`] : []), ...facts].join(' ');
  });
  const rows = figures.flatMap((one) =>
    bandRows(one)
      .slice(1)
      .map(([type, ...cells]) => [one.ear ? `${one.ear} ${type}` : type, ...cells]),
  );
  return designReport({
    title: `Equalizer for ${name}`,
    verdict: verdict.join(' '),
    warnings,
    table: { columns: bandRows(figures[0])[0], rows },
    charts: channels.flatMap((channel, k) => chartsOf(channel, written[k], sampleRate)),
  });
}

function chartsOf(channel: DesignedChannel, writtenDbAt: DbAt, sampleRate: number): DesignChart[] {
  const dbAt: DbAt = (hz) => writtenDbAt(hz) - channel.equalizer.preampDb;
  const frequencyHz =
    'correction' in channel
      ? channel.correction.map(([hz]) => hz)
      : bandCentersHz(24, 20, Math.min(20000, 0.45 * sampleRate));
  const filterDb = frequencyHz.map(dbAt);
  const common = { frequencyHz, panels: [channel.ear ?? ''] };
  const filter = { label: 'As written', role: 'filter', db: [filterDb] } as const;
  const equalizer = { ...common, title: 'Equalizer', caption: `At ${sampleRate} Hz, without the preamp.` };
  if ('foundDbAt' in channel) {
    const found = frequencyHz.map(channel.foundDbAt);
    return [{ ...equalizer, series: [filter, { label: 'Found by the run', role: 'target', db: [found] }] }];
  }

  const [beforeDb, targetDb] = [channel.response, channel.target].map((table) =>
    bandLevels(table, frequencyHz, 1 / 24),
  );
  const centered = (levels: number[]): number[][] => {
    const middle = mean(levels.filter((_, k) => frequencyHz[k] <= TRUSTED_HZ));
    return [levels.map((db) => db - middle)];
  };
  return [
    {
      ...common,
      title: 'Response before and after',
      caption: 'Each curve is drawn about its own mean up to 10 kHz.',
      series: [
        { label: 'Before', role: 'before', db: centered(beforeDb) },
        { label: 'After', role: 'after', db: centered(beforeDb.map((db, k) => db + filterDb[k])) },
        { label: 'Target', role: 'target', db: centered(targetDb) },
      ],
    },
    { ...equalizer, series: [filter] },
  ];
}
