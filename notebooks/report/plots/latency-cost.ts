import { mean } from '../../../dsp/samples.js';
import type { Pair } from '../../../dsp/stereo.js';
import type { LatencyCost } from '../../../sim/curves.js';
import { formatMetric, type MetricName } from '../../../sim/metric-info.js';
import { axisRange } from '../../page/axis-range.js';
import type { ChartSpec, Series, Values } from '../../page/chart-spec.js';
import { type Content, html } from '../../page/html.js';
import type { Pen } from '../../page/pen.js';
import { type Column, table } from '../../page/table.js';
import type { ReportView } from '../view.js';
import { latencyText, listText } from '../wording.js';
import { curvesOf, EAR_PANELS } from './common.js';

const CAPTION =
  'The hear-through, designed anew for each latency. Sound that leaks in is on time and sound that is played is ' +
  'late, so together they make a comb, which 24th octaves show and third octaves hide. Lower is better. ' +
  'Where little leaks in, the error stays low and the cost is the delay itself, which the table gives.';

const COLUMNS: readonly Column[] = [
  { heading: 'Latency', unit: 'samples' },
  { heading: 'Latency', unit: 'ms', numeric: true },
  { heading: 'Error', unit: 'dB, thirds', numeric: true },
  { heading: 'Error', unit: 'dB, 24ths', numeric: true },
  { heading: 'Added delay', unit: 'ms', numeric: true },
];

/** A hear-through costs the same alone and beside a player, so such runs are shown once. */
function distinctCosts({ runs }: ReportView): { name: string; pen: Pen; cost: LatencyCost }[] {
  const found = new Map<string, { ids: string[]; pen: Pen; cost: LatencyCost }>();
  for (const { id, pen, curves } of runs) {
    if (!curves.latencyCost) continue;
    const key = JSON.stringify(curves.latencyCost);
    if (!found.has(key)) found.set(key, { ids: [], pen, cost: curves.latencyCost });
    found.get(key)!.ids.push(id);
  }
  return [...found.values()].map(({ ids, pen, cost }) => ({ name: listText(ids), pen, cost }));
}

export function latencyCostCharts(view: ReportView): ChartSpec[] {
  const { latencySamples: own, sampleRate } = view.scenario;
  return distinctCosts(view).map(({ name, pen, cost }, i): ChartSpec => {
    const values = cost.latencySamples;
    const series: Series[] = [
      { label: 'In third octaves', pen, values: cost.openEarRmsDb },
      { label: 'In 24th octaves', pen: { color: 'ink', dash: 'dotted' }, values: cost.fineRmsDb },
    ];
    const range = axisRange(curvesOf(series), { include: 0, minSpan: 3, limits: [0, Infinity] });
    return {
      title: `What latency costs: ${name}`,
      caption: i === 0 ? CAPTION : undefined,
      panels: EAR_PANELS,
      // The margin keeps a marker at either end off the frame.
      x: {
        label: 'Latency',
        unit: 'samples',
        values,
        range: [values[0] / 1.15, values.at(-1)! * 1.15],
        log: true,
      },
      y: { label: 'Open-ear error', unit: 'dB', range },
      series,
      markers: [
        { x: own, label: `This run: ${latencyText(own, sampleRate)}`, pen: { color: 'ink', dash: 'dashed' } },
      ],
    };
  });
}

function meanCell(metric: MetricName, ears: Pair<Values>, row: number): string {
  const values = ears.flatMap((ear) => ear[row] ?? []);
  return formatMetric(metric, values.length > 0 ? mean(values) : undefined);
}

/** The same in figures, with the delay beside the error. */
export function latencyCostTables(view: ReportView): Content {
  const { latencySamples: own, sampleRate } = view.scenario;
  return distinctCosts(view).map(({ name, cost }) => {
    const groups = cost.latencySamples.map((latency, row) => ({
      heading: html`${latency} ${latency === own && html`<span class="badge">this run</span>`}`,
      rows: [
        [
          ((1000 * latency) / sampleRate).toFixed(2),
          meanCell('openEarRmsDb', cost.openEarRmsDb, row),
          meanCell('openEarRmsDb', cost.fineRmsDb, row),
          meanCell('groupDelayMs', cost.groupDelayMs, row),
        ],
      ],
    }));
    return html`${table(`What latency costs: ${name}`, COLUMNS, groups)}
      <p class="note">
        Means over the ears for <b>${name}</b>, worked out from the paths of the first real source that has a
        direction, at the start. The error under Metrics is measured on all real sound in the run, and may
        differ.
      </p>`;
  });
}
