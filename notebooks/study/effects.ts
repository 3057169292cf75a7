import { METRICS, type MetricName } from '../../sim/metric-info.js';
import type { Effect } from '../../sim/study/summary/study-charts.js';
import { chart } from '../page/chart.js';
import { fold } from '../page/fold.js';
import { type Content, type Html, html } from '../page/html.js';
import { effectChart } from './effect-chart.js';
import { influenceTable, strongest } from './influence-table.js';
import type { StudyView } from './view.js';

const UNFOLDED_CHARTS = 3;

/** Which keys matter, the charts of those that matter most, and a fold for each key with its other charts. */
export function effectSection(view: StudyView): Content[] {
  const { result, charts, metrics, featured } = view;
  const minor = (metric: MetricName): number =>
    featured.includes(metric) ? 0 : METRICS[metric].detail ? 2 : 1;
  const explained = ({ key, metric }: Effect): number =>
    strongest(result.influences.filter((one) => one.key === key && one.metric === metric))?.explained ?? 0;
  const ranked = charts.effects
    .map((effect) => ({ ...effect, explained: explained(effect) }))
    .sort((a, b) => minor(a.metric) - minor(b.metric) || b.explained - a.explained);
  const keys = [...new Set(ranked.map(({ key }) => key))];
  if (keys.length === 0) return [];

  const ofKey = (key: string): typeof ranked =>
    metrics.flatMap((metric) => ranked.filter((effect) => effect.key === key && effect.metric === metric));
  const draw = (effect: Effect): Html => chart(effectChart(view, effect));
  const unfolded = ranked.slice(0, UNFOLDED_CHARTS);
  const folds = keys.map((key) => {
    const rest = ofKey(key).filter((effect) => !unfolded.includes(effect));
    const which = rest.length < metrics.length ? 'Other' : 'All';
    return rest.length > 0 && fold(html`${which} metrics against <code>${key}</code>`, rest.map(draw));
  });
  return [keys.length > 1 && influenceTable(view, keys), unfolded.map(draw), folds];
}
