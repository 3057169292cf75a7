import {
  ANCHOR_MIN,
  MEASURES,
  type Analysis,
  type Box,
  type SetResult,
} from '../../sim/listening/analysis.js';
import { headline, NONE, SUMMARY_HEADINGS, summaryRows } from '../../sim/listening/tables.js';
import { VERSION } from '../../sim/version.generated.js';
import { chart } from '../page/chart.js';
import { html, type Html } from '../page/html.js';
import { page, type Section } from '../page/page.js';
import { seriesPen } from '../page/pen.js';
import { table, type Column } from '../page/table.js';

const SCALES = ['similarity', 'position'] as const;

const columns = (headings: readonly string[], textColumns: number): Column[] =>
  headings.map((heading, k) => ({ heading, numeric: k >= textColumns }));

function boxPlot({ pairs }: SetResult): Html {
  const of = (key: keyof Box): number[][] => SCALES.map((scale) => pairs.map((pair) => pair[scale][key]));
  const bands = [
    { label: 'Lowest to highest', low: of('min'), high: of('max') },
    { label: 'Middle half', low: of('q1'), high: of('q3') },
  ];
  return chart({
    title: 'Ratings of each pair',
    caption: 'The thick line is the median. 10 means that the virtual sound seemed the same as the real one.',
    panels: SCALES.map((scale) => MEASURES[scale].label),
    x: {
      label: 'Pair',
      unit: '',
      values: pairs.map((_, k) => k + 1),
      categories: pairs.map(({ name }) => name),
      range: [0.5, pairs.length + 0.5],
    },
    y: { label: 'Rating', unit: '', range: [-0.4, 10.4] },
    series: [{ label: 'Rating', pen: seriesPen(0), mark: 'boxes', values: of('median'), bands }],
  });
}

function setSection(set: SetResult, k: number): Section {
  const [real, virtual, both] = (['real', 'virtual', 'both'] as const).map((choice) =>
    set.choicesPercent[choice].toFixed(0),
  );
  const pairs = set.pairs.map(({ name, confusionPercent, similarity, position }) => ({
    heading: name,
    rows: [[confusionPercent.toFixed(0), similarity.mean.toFixed(2), position.mean.toFixed(2)]],
  }));
  const body = html`<p>
      Taken for real: both sounds in ${both} % of trials, only the virtual one in ${virtual} %, and only the
      real one in ${real} %.
    </p>
    ${boxPlot(set)}
    ${table(`Means of ${set.name}`, columns(['Pair', 'Source confusion, %', 'Mean sound similarity', 'Mean position similarity'], 1), pairs)}`;
  return { id: `set-${k + 1}`, title: set.name, body };
}

function summarySection({ sets }: Analysis): Section {
  const groups = sets.map((set) => ({ heading: set.name, rows: summaryRows(set) }));
  const body = html`${table('Summary', columns(SUMMARY_HEADINGS, 2), groups)}
    <p class="note">
      Source confusion is how often the virtual sound was taken for real, alone or with the real one.
      Intervals are Student's, over the listeners' means, and with few listeners may pass the ends of the
      scale. The ANOVA asks whether a set's pairs differ. A dash means too few ratings, or ratings that do not
      vary.
    </p>`;
  return { id: 'summary', title: 'Summary', body };
}

function listenersSection({ listeners, trials }: Analysis): Section {
  const groups = listeners.map(({ name, status, rated, lowestAnchor }) => ({
    heading: name,
    rows: [
      [
        html`<span class="badge ${status === 'included' ? 'good' : 'warn'}">${status}</span>`,
        `${rated} of ${trials}`,
        lowestAnchor ?? NONE,
      ],
    ],
  }));
  const body = html`${groups.length > 0 && table('Listeners', columns(['Listener', 'Status', 'Rated', 'Lowest anchor'], 2), groups)}
    <p class="note">
      A listener counts after rating every pair, unless a hidden anchor, which is the real sound twice, got a
      sound similarity below ${ANCHOR_MIN}.
    </p>`;
  return { id: 'listeners', title: 'Listeners', body };
}

export function listeningReport(analysis: Analysis, simulated: boolean): string {
  const { name, sets, warnings } = analysis;
  return page({
    title: name,
    kicker: html`${simulated && html`<span class="badge">Simulated stimuli</span>`} Listening test`,
    lead: html`<div class="card">
      <p class="headline">${headline(analysis)}</p>
      ${warnings.map((warning) => html`<p class="note">${warning}</p>`)}
    </div>`,
    sections: [
      ...(sets.length > 0 ? [summarySection(analysis)] : []),
      ...sets.map(setSection),
      listenersSection(analysis),
    ],
    footer: `Written by earbench ${VERSION}. Every rating is in ratings.csv, beside this file.`,
  });
}
