import { METRICS } from '../../sim/metric-info.js';
import type { Influence } from '../../sim/study/summary/study-result.js';
import { type Content, type Html, html } from '../page/html.js';
import { table } from '../page/table.js';
import { controllerName } from '../report/parts.js';
import type { StudyView } from './view.js';

/** More controllers than this share one row for each key. */
const MAX_ROWS = 3;
/** Below this many trials, chance alone gives shares of 10 % and more. */
const FEW_TRIALS = 200;

type Strength = Required<Pick<Influence, 'explained' | 'correlation'>>;

/** Of the influences of one key on one metric: the mean over the ears, for the controller where it is largest. */
export function strongest(influences: readonly Influence[]): Strength | undefined {
  return [...new Set(influences.map(({ id }) => id))]
    .map((id) => influences.filter((one) => one.id === id))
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

export function influenceTable({ result, metrics, penOf }: StudyView, keys: readonly string[]): Content {
  const { influences, controllers, trials } = result;
  const ids = controllers.map(({ id }) => id).filter((id) => influences.some((one) => one.id === id));
  if (ids.length === 0) return false;
  const apart = ids.length > 1 && ids.length <= MAX_ROWS;
  const cells = (own: readonly Influence[]): Content[] =>
    metrics.map((name) => cell(strongest(own.filter(({ metric }) => metric === name))));
  const groups = keys.map((key) => {
    const own = influences.filter((one) => one.key === key);
    const rowOf = (id: string): Content[] => [
      controllerName(id, penOf(id)),
      ...cells(own.filter((one) => one.id === id)),
    ];
    return { heading: keyHeading(key), rows: apart ? ids.map(rowOf) : [cells(own)] };
  });
  const columns = [
    { heading: 'Key' },
    ...(apart ? [{ heading: 'Controller' }] : []),
    ...metrics.map((name) => ({ heading: METRICS[name].label, numeric: true })),
  ];
  return html`<p class="note">
      The share of each metric’s variation that one key explains by itself, on
      ranks${ids.length > MAX_ROWS && ', for the controller that depends on it most'}. An arrow says that the
      metric mostly rises or falls with the key.
      ${trials < FEW_TRIALS && 'With so few trials, small shares may be chance.'}
    </p>
    ${table('Influence of each key', columns, groups)}`;
}
