import { splitKey } from '../../sim/expectations.js';
import { formatMetric, METRICS } from '../../sim/metric-info.js';
import { valueText } from '../../sim/study/summary/key-values.js';
import type { WorstTrial } from '../../sim/study/summary/study-result.js';
import { fold } from '../page/fold.js';
import { type Content, type Html, html } from '../page/html.js';
import { table } from '../page/table.js';
import { controllerName } from '../report/parts.js';
import { keyParts } from './influence-table.js';
import { contenders, type StudyView } from './view.js';

/** The command has the exact value. */
function drawnText(value: unknown): string {
  return valueText(
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value,
  );
}

function trialHeading({ trial, status, missed }: WorstTrial): Html {
  const badge = status !== 'ok' ? status : missed.length > 0 && `misses ${missed.length}`;
  return html`Trial ${trial} ${badge && html`<span class="badge bad">${badge}</span>`}`;
}

function worstTable({ result: { keys } }: StudyView, trials: readonly WorstTrial[]): Html {
  const metric = trials.find(({ figure }) => figure)?.figure?.metric;
  const columns = [
    { heading: 'Trial' },
    metric ? { heading: METRICS[metric].label, unit: METRICS[metric].unit } : { heading: 'Figure' },
    ...keys.map((key) => {
      const { name, parent } = keyParts(key);
      return {
        heading: name,
        unit: parent,
        numeric: trials.every(({ values }) => typeof values[key] === 'number'),
      };
    }),
  ];
  const groups = trials.map((worst) => {
    const { figure, values, reason, command } = worst;
    const outcome = figure
      ? html`<b>${formatMetric(figure.metric, figure.value)}</b>&nbsp;${figure.ear}`
      : '–';
    return {
      heading: trialHeading(worst),
      rows: [[outcome, ...keys.map((key) => drawnText(values[key]))]],
      footer: html`${reason && html`<p class="note">${reason}</p>`}<code class="command">${command}</code>`,
    };
  });
  return table('Worst trials', columns, groups);
}

export function worstSection(view: StudyView): Content[] {
  const { worstTrials, expectations } = view.result;
  const of = (id: string): WorstTrial[] => worstTrials.filter((worst) => worst.id === id);
  // The controller to look at has misses, or else limits, or else is the first on trial.
  const urgency = (id: string): number =>
    [
      of(id).some(({ missed }) => missed.length > 0),
      expectations.some(({ key }) => splitKey(key).id === id),
      contenders(view.result).some((one) => one.id === id),
    ].filter(Boolean).length;
  const [first, ...others] = [...new Set(worstTrials.map(({ id }) => id))].sort(
    (a, b) => urgency(b) - urgency(a),
  );
  if (first === undefined) return [];
  const name = (id: string): Html => controllerName(id, view.penOf(id));
  return [
    html`<p class="note">
      ${worstTrials.some(({ status }) => status !== 'ok') && 'An example of each way to fail comes first.'}
      Trials are ranked by
      ${worstTrials.some(({ missed }) => missed.length > 0) && 'the expectations that they miss, then by'} the
      figure at their worse ear. Each command reruns one trial alone, with its full report.
    </p>`,
    html`<h3>${name(first)}</h3>`,
    worstTable(view, of(first)),
    others.map((id) => fold(name(id), worstTable(view, of(id)))),
  ];
}
