import type { Stereo } from '../../dsp/stereo.js';
import type { PathCurve, RunCurves } from '../../sim/curves.js';
import type { Result } from '../../sim/result.js';
import { chart } from '../page/chart.js';
import { type Content, html } from '../page/html.js';
import { page, type Section } from '../page/page.js';
import { player } from '../page/player.js';
import { benchNote, simulationOf } from './bench.js';
import { listeningNote, pennedClips } from './listening.js';
import { metricsTable } from './metrics-table.js';
import { CHART_HELP, scenarioSection } from './parts.js';
import { PLOTS } from './plots/index.js';
import { provenance, settings } from './provenance.js';
import { verdict } from './verdict.js';
import { runViews } from './view.js';

export interface ReportClip {
  /** A clip labelled with a run's id takes that run's colour. */
  label: string;
  sampleRate: number;
  channels: Stereo;
}

export interface RunReportInput {
  result: Result;
  /** By run id. */
  curves: ReadonlyMap<string, RunCurves>;
  /** For a take on the bench: the curves of its simulation, by run id. */
  simulatedCurves?: ReadonlyMap<string, RunCurves>;
  paths: readonly PathCurve[];
  /** All on one clock. The first, such as the desired sound, sets the listening level. */
  clips: readonly ReportClip[];
  /** When in the run the clips begin. */
  clipStartS: number;
}

/** Small enough to send by mail. */
const MAX_REPORT_BYTES = 7_900_000;

/** The text of report.html for one `earbench run`. The same input gives the same bytes. */
export function runReport({
  result,
  curves,
  simulatedCurves,
  paths,
  clips,
  clipStartS,
}: RunReportInput): string {
  const { scenario, bench } = result;
  const runs = runViews(result, curves);

  const compared = runs.flatMap((run) => [run, ...simulationOf(run, simulatedCurves)]);
  const view = { scenario, runs: compared, paths };
  const plots = PLOTS.map((plot) => ({ ...plot, figures: plot.charts(view).map(chart) }))
    .filter(({ figures }) => figures.length > 0)
    .map(({ id, title, figures, after }, i): Section => ({
      id,
      title,
      body: [i === 0 && html`<p class="note">${CHART_HELP}</p>`, figures, after?.(view)],
    }));
  const metrics: Section = {
    id: 'metrics',
    title: 'Metrics',
    body: [metricsTable(compared), bench && benchNote(bench, scenario)],
  };
  const withSound = (body: Content): string =>
    page({
      title: scenario.name,
      kicker: html`<span class="badge"
          >${bench ? `Measured through ${bench.device}` : provenance(scenario)}</span
        >
        ${settings(scenario)}`,
      lead: verdict(result, runs),
      sections: [
        metrics,
        ...plots,
        ...(clips.length > 0 ? [{ id: 'listen', title: 'Listen', body: [listeningNote(runs), body] }] : []),
        scenarioSection(scenario),
      ],
      footer: `${bench ? 'Recorded' : 'Simulated'} by earbench ${result.earbenchVersion}.`,
    });

  const silent = withSound('');
  if (clips.length === 0) return silent;
  const penned = pennedClips(clips, runs);
  return withSound(player(penned, clipStartS, MAX_REPORT_BYTES - new TextEncoder().encode(silent).length));
}
