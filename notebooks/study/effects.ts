import { METRICS, type MetricName } from '../../sim/metric-info.js';
import type { Effect } from '../../sim/study/summary/study-charts.js';
import { chart } from '../page/chart.js';
import { fold } from '../page/fold.js';
import { type Content, type Html, html } from '../page/html.js';
import { table } from '../page/table.js';
import { effectChart } from './effect-chart.js';
import type { StudyView } from './view.js';

const UNFOLDED_CHARTS = 3;

const TABLE_NOTE =
  'The share of each metric’s variation that one key explains by itself, on ranks, for the controller that ' +
  'depends on it most. An arrow says that the metric mostly rises or falls with the key.';
/** Below this many trials, chance alone gives shares of 10 % and more. */
const FEW_TRIALS = 200;

interface Strength {
  explained: number;
  correlation: number;
}

/** The mean over the ears, for the controller where that is largest. */
function strength({ result }: StudyView, { key, metric, series }: Effect): Strength | undefined {
  const own = result.influences.filter((one) => one.key === key && one.metric === metric);
  return series
    .map(({ id }) => own.filter((one) => one.id === id))
    .filter(({ length }) => length > 0)
    .map((ears) => ({
      explained: ears.reduce((sum, { explained }) => sum + explained, 0) / ears.length,
      correlation: ears.reduce((sum, { correlation = 0 }) => sum + correlation, 0) / ears.length,
    }))
    .sort((a, b) => b.explained - a.explained)[0];
}

function cell(found: Strength | undefined): Content {
  if (!found) return '–';
  const { explained, correlation } = found;
  const steady = explained >= 0.05 && correlation ** 2 >= explained / 2;
  return html`<span class="heat" style="--share: ${explained.toFixed(2)}"
    >${steady && (correlation > 0 ? '↗ ' : '↘ ')}${Math.round(100 * explained)} %</span
  >`;
}

/** The key's last part, which is what tells keys apart, over the rest. */
export function keyParts(key: string): { name: string; parent: string } {
  const dot = key.lastIndexOf('.');
  return { name: key.slice(dot + 1), parent: key.slice(0, Math.max(0, dot)) };
}

function keyHeading(key: string): Html {
  const { name, parent } = keyParts(key);
  return html`${name} ${parent && html`<small>${parent}</small>`}`;
}

/** Which keys matter, the charts of those that matter most, and a fold for each key with its other charts. */
export function effectSection(view: StudyView): Content[] {
  const { result, charts, metrics, featured } = view;
  const minor = (metric: MetricName): number =>
    featured.includes(metric) ? 0 : METRICS[metric].detail ? 2 : 1;
  const ranked = charts.effects
    .map((effect) => ({ ...effect, strength: strength(view, effect) }))
    .sort(
      (a, b) =>
        minor(a.metric) - minor(b.metric) || (b.strength?.explained ?? 0) - (a.strength?.explained ?? 0),
    );
  const keys = [...new Set(ranked.map(({ key }) => key))];
  if (keys.length === 0) return [];

  const ofKey = (key: string): typeof ranked =>
    metrics.flatMap((metric) => ranked.filter((effect) => effect.key === key && effect.metric === metric));
  const overview = keys.length > 1 &&
    result.influences.length > 0 && [
      html`<p class="note">
        ${TABLE_NOTE} ${result.trials < FEW_TRIALS && 'With so few trials, small shares may be chance.'}
      </p>`,
      table(
        'Influence of each key',
        [{ heading: 'Key' }, ...metrics.map((name) => ({ heading: METRICS[name].label, numeric: true }))],
        keys.map((key) => ({
          heading: keyHeading(key),
          rows: [ofKey(key).map(({ strength }) => cell(strength))],
        })),
      ),
    ];
  const draw = (effect: Effect): Html => chart(effectChart(view, effect));
  const unfolded = ranked.slice(0, UNFOLDED_CHARTS);
  const folds = keys.map((key) => {
    const rest = ofKey(key).filter((effect) => !unfolded.includes(effect));
    const which = rest.length < metrics.length ? 'Other' : 'All';
    return rest.length > 0 && fold(html`${which} metrics against <code>${key}</code>`, rest.map(draw));
  });
  return [overview, unfolded.map(draw), folds];
}
