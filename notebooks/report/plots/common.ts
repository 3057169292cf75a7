import type { Pair } from '../../../dsp/stereo.js';
import type { LevelsDb, RunCurves } from '../../../sim/curves.js';
import type { ChartSpec, Series } from '../../page/chart-spec.js';
import type { ReportView, RunView } from '../view.js';
import { timeMarkers } from './markers.js';

export const EAR_PANELS = ['Left ear', 'Right ear'];

type Frame = Pick<ChartSpec, 'panels' | 'x' | 'markers' | 'shade'>;

/** A series for each run that has the curve, and the first such curve, whose axis they all share. */
export function seriesOfRuns<Curve extends { db: Pair<LevelsDb> }>(
  runs: readonly RunView[],
  pick: (curves: RunCurves) => Curve | undefined,
): { series: Series[]; first: Curve } | undefined {
  const found = runs.flatMap(({ id, pen, curves }) => {
    const curve = pick(curves);
    return curve?.db.some((ear) => ear.some((db) => db !== null)) ? { id, pen, curve } : [];
  });
  if (found.length === 0) return undefined;
  return {
    series: found.map(({ id, pen, curve }) => ({ label: id, pen, values: curve.db })),
    first: found[0].curve,
  };
}

/** A hear-through beside a player would hide the same one alone, so it is dashed. */
export function realSoundPens(runs: readonly RunView[]): readonly RunView[] {
  const alone = ({ type }: RunView): boolean => type === 'hear-through';
  if (!runs.some(alone)) return runs;
  return runs.map((run) =>
    run.hearsThrough && !alone(run) ? { ...run, pen: { ...run.pen, dash: 'dashed' } } : run,
  );
}

export function curvesOf(series: readonly Series[]): LevelsDb[] {
  return series.flatMap(({ values }) => values);
}

/** Both ears over the whole run, with what happened when. */
export function overTime(view: ReportView, timeS: readonly number[]): Frame {
  const { durationS } = view.scenario;
  return {
    panels: EAR_PANELS,
    x: { label: 'Time', unit: 's', values: timeS, range: [0, durationS] },
    markers: timeMarkers(view),
    shade: {
      range: [0.75 * durationS, durationS],
      label: 'Last quarter, over which the table’s figure is taken',
    },
  };
}

/** Both ears on a log frequency axis. */
export function overFrequency(frequencyHz: readonly number[]): Frame {
  // Band centers fall just short of 20 Hz and 20 kHz, whose ticks should still show.
  const range = [frequencyHz[0] / 1.03, frequencyHz[frequencyHz.length - 1] * 1.03] as const;
  return { panels: EAR_PANELS, x: { label: 'Frequency', unit: 'Hz', values: frequencyHz, range, log: true } };
}
