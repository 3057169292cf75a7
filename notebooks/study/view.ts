import { typeOf } from '../../dsp/controllers/index.js';
import { splitKey } from '../../sim/expectations.js';
import { METRICS, type MetricName } from '../../sim/metric-info.js';
import type { StudyCharts, StudyResult } from '../../sim/study/summary.js';
import type { ControllerSummary } from '../../sim/study/summary/study-result.js';
import { metricsIn } from '../../sim/study/summary/wording.js';
import { type Pen, seriesPen } from '../page/pen.js';

/** All that a section of the report may draw from. */
export interface StudyView {
  result: StudyResult;
  charts: StudyCharts;
  /** The pen that a controller keeps throughout the report. */
  penOf: (id: string) => Pen;
  /** The metrics that are shown unfolded: those with a limit, and each contender's lead. */
  featured: MetricName[];
  /** The featured ones first, and details last. */
  metrics: MetricName[];
}

const MAX_FEATURED = 3;

/** The controllers that are on trial: a passive one is only a reference, unless it is alone. */
export function contenders({ controllers, scenario }: StudyResult): ControllerSummary[] {
  const active = controllers.filter(
    ({ id, worseEar }) =>
      worseEar && scenario.controllers.some((one) => one.id === id && typeOf(one) !== 'passive'),
  );
  return active.length > 0 ? active : controllers;
}

export function studyView(result: StudyResult, charts: StudyCharts): StudyView {
  const all = metricsIn(result.controllers).sort(
    (a, b) => Number(METRICS[a].detail ?? false) - Number(METRICS[b].detail ?? false),
  );
  const wanted = [
    ...result.expectations.map(({ key }) => splitKey(key).metric),
    ...contenders(result).map(({ worseEar }) => worseEar?.metric),
    // The target error alone does not say whether the estimate or the equalizer is at fault.
    'estimateRmsDb',
    // Only a hear-through has a delay. Beside a player, its error is not the lead.
    ...(all.includes('groupDelayMs') ? ['openEarRmsDb', 'groupDelayMs'] : []),
  ].flatMap((name) => all.filter((metric) => metric === name));
  const featured = [...new Set(wanted.length > 0 ? wanted : all)].slice(0, MAX_FEATURED);
  const ids = result.controllers.map(({ id }) => id);
  return {
    result,
    charts,
    penOf: (id) => seriesPen(ids.indexOf(id)),
    featured,
    metrics: [...new Set([...featured, ...all])],
  };
}
