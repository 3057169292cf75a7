import { PROFILE_NAMES, type ProfileName } from '../../sim/study/profiles.js';
import type { PercentileCurves } from '../../sim/study/summary/study-charts.js';
import { axisRange, type RangeRules } from '../page/axis-range.js';
import type { Band, ChartSpec, Values } from '../page/chart-spec.js';
import { chart } from '../page/chart.js';
import { fold } from '../page/fold.js';
import type { Content } from '../page/html.js';
import { overFrequency } from '../report/plots/common.js';
import type { StudyView } from './view.js';

/** More bands than this in one chart cannot be told apart. */
export const MAX_OVERLAID = 3;

const LOOKS: Record<ProfileName, { title: string; caption: string; label: string; rules: RangeRules }> = {
  targetError: {
    title: 'Equalized eardrum response minus target',
    caption: 'What the listener hears, against what was intended. Both are zeroed at 1 kHz.',
    label: 'Error',
    rules: { include: 0, minSpan: 4, limits: [-30, 30] },
  },
  estimateError: {
    title: 'Estimated minus true eardrum response',
    caption: 'The equalizer cannot correct what it does not know. Both are zeroed at 1 kHz.',
    label: 'Error',
    rules: { include: 0, minSpan: 4, limits: [-30, 30] },
  },
  unequalized: {
    title: 'Eardrum response without the equalizer',
    caption: 'How much the ears differ to begin with, zeroed at 1 kHz.',
    label: 'Level',
    rules: { include: 0, minSpan: 10, maxSpan: 60 },
  },
  reproduced: {
    title: 'Reproduced minus desired level',
    caption: 'Coloration at the inner microphone, in the last quarter of each run. It ignores phase.',
    label: 'Difference',
    rules: { include: 0, minSpan: 4, limits: [-30, 30] },
  },
  error: {
    title: 'Error relative to the desired sound',
    caption: 'Errors of phase count too. Lower is better; silence scores 0 dB.',
    label: 'Error',
    rules: { include: 0, minSpan: 20, maxSpan: 80 },
  },
  insertionGain: {
    title: 'Insertion gain',
    caption: 'Real sources with the headset on, relative to the open ear. 0 dB is transparent.',
    label: 'Insertion gain',
    rules: { include: 0, minSpan: 20, maxSpan: 70 },
  },
};

export function bandsOf({ p5, p25, p75, p95 }: PercentileCurves): Band[] {
  return [
    { label: '5th to 95th percentile', low: p5, high: p95 },
    { label: '25th to 75th percentile', low: p25, high: p75 },
  ];
}

function profileCharts({ result, charts, penOf }: StudyView, profile: ProfileName): Content[] {
  const { title, caption, label, rules } = LOOKS[profile];
  let all = charts.bands.filter((bands) => bands.profile === profile);
  if (all.length === 0) return [];
  // This one describes the ears, and is the same for every controller that finished the same trials.
  const medians = new Set(all.map(({ median }) => JSON.stringify(median)));
  const common = profile === 'unequalized' && medians.size === 1;
  if (common) all = all.slice(0, 1);

  const frequencyHz = [...new Set(all.flatMap((bands) => bands.frequencyHz))].sort((a, b) => a - b);
  const range = axisRange(
    all.flatMap(({ p5, p95 }) => [...p5, ...p95]),
    rules,
  );
  const spec = (members: typeof all, banded: boolean): ChartSpec => ({
    title,
    caption: `${caption} ${result.trials > 1 ? 'Medians, in' : 'In'} third octaves.`,
    ...overFrequency(frequencyHz),
    y: { label, unit: 'dB', range },
    series: members.map((curves) => {
      const aligned = (panels: readonly Values[]): Values[] =>
        panels.map((values) => frequencyHz.map((hz) => values[curves.frequencyHz.indexOf(hz)] ?? null));
      const bands = bandsOf(curves).map(({ label, low, high }) => ({
        label,
        low: aligned(low),
        high: aligned(high),
      }));
      return {
        label: common ? 'Unequalized' : curves.id,
        pen: common ? { color: 'muted' } : penOf(curves.id),
        values: aligned(curves.median),
        ...(banded && result.trials > 1 && { bands }),
      };
    }),
  });
  if (all.length <= MAX_OVERLAID || result.trials === 1) return [chart(spec(all, true))];
  const each = all.map((one) =>
    chart({ ...spec([one], true), title: `${title}: ${one.id}`, caption: undefined }),
  );
  return [chart(spec(all, false)), fold('The same with percentile bands, for each controller', each)];
}

export function bandSection(view: StudyView): Content[] {
  return PROFILE_NAMES.flatMap((profile) => profileCharts(view, profile));
}
