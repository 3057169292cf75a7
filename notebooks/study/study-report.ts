import type { StudyCharts, StudyResult } from '../../sim/study/summary.js';
import { trialsText } from '../../sim/study/summary/wording.js';
import { type Content, html } from '../page/html.js';
import { page, type Section } from '../page/page.js';
import { CHART_HELP, scenarioSection } from '../report/parts.js';
import { provenance, settings } from '../report/provenance.js';
import { bandSection } from './bands.js';
import { differenceSection } from './differences.js';
import { effectSection } from './effects.js';
import { histogramSection } from './histograms.js';
import { percentileSection } from './percentiles.js';
import { studyVerdict } from './verdict.js';
import { type StudyView, studyView } from './view.js';
import { worstSection } from './worst-trials.js';

/** In order. One with nothing to show is left out. */
const SECTIONS: readonly {
  id: string;
  title: string;
  body: (view: StudyView) => Content[];
  charts?: true;
}[] = [
  { id: 'percentiles', title: 'Percentiles', body: percentileSection },
  { id: 'frequency', title: 'Over frequency', body: bandSection, charts: true },
  { id: 'histograms', title: 'Histograms', body: histogramSection, charts: true },
  { id: 'effects', title: 'What matters', body: effectSection, charts: true },
  { id: 'differences', title: 'Controllers compared', body: differenceSection },
  { id: 'worst', title: 'Worst trials', body: worstSection },
];

/** The text of report.html for one `earbench montecarlo`. The same input gives the same bytes. */
export function studyReport({ result, charts }: { result: StudyResult; charts: StudyCharts }): string {
  const { scenario, trials, keys } = result;
  const view = studyView(result, charts);
  const filled = SECTIONS.map((section) => ({ ...section, body: section.body(view) })).filter(
    ({ body }) => body.length > 0,
  );
  // In a sweep, the curves against the swept keys are what the reader came for.
  if (charts.effects.every(({ kind }) => kind === 'grid')) {
    filled.sort((a, b) => Number(b.id === 'effects') - Number(a.id === 'effects'));
  }
  const firstCharts = filled.find((section) => section.charts);
  firstCharts?.body.unshift(html`<p class="note">${CHART_HELP}</p>`);
  const sections: Section[] = [...filled, scenarioSection(scenario)];
  const varied =
    keys.length === 0 ? 'only the seed varies' : `${keys.length} varied key${keys.length > 1 ? 's' : ''}`;
  return page({
    title: scenario.name,
    kicker: html`<span class="badge">${provenance(scenario, scenario.vary)}</span> ${trialsText(trials)} ·
      ${varied} · ${settings(scenario, keys)}`,
    lead: studyVerdict(result),
    sections,
    footer: `Simulated by earbench ${result.earbenchVersion}. trials.csv has every trial.`,
  });
}
