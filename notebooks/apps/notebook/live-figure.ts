import { embeddedJson, one } from '../../browser/dom.js';
import type { Figure } from '../../guides/guide.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import { PLOTS } from '../../report/plots/index.js';
import { learningCharts } from '../../report/plots/learning.js';
import { showCharts } from './charts.js';
import { compared } from './compare.js';
import { canalChart, responseChart } from './response-chart.js';
import { simulator, type Listener } from './simulator.js';
import { mountSliders } from './sliders.js';
import { showStatus } from './status.js';
import { finishedView, progressView } from './views.js';

function leftEar(spec: ChartSpec): ChartSpec {
  return {
    ...spec,
    panels: [''],
    series: spec.series.map((one) => ({ ...one, values: one.values.slice(0, 1) })),
  };
}

/** A guide's figure: a scenario of its own, a few sliders and one chart. */
export function mountLiveFigure(root: HTMLElement): void {
  const { yaml, shows, baseline, oneEar, yRange } = embeddedJson(root) as Figure;
  const plot = PLOTS.find(({ id }) => id === shows);
  let text = yaml;
  let first: ChartSpec[] | undefined;

  const draw = (specs: readonly ChartSpec[]): void => {
    const shown = specs
      .slice(0, 1)
      .map((spec) => (oneEar ? leftEar(spec) : spec))
      // The shade refers to the table of metrics, which a guide does not have.
      .map((spec) => ({ ...spec, shade: undefined, y: { ...spec.y, range: yRange ?? spec.y.range } }));
    first ??= shown;
    showCharts(
      one(root, '.drawn'),
      shown.map((spec) => (baseline ? compared(spec, first!, baseline) : spec)),
    );
  };
  const running: Partial<Listener> = {
    progress(progress) {
      showStatus(root, 'running', 'Running…', progress.share);
      if (shows === 'learning' && progress.curves.size > 0) draw(learningCharts(progressView(progress)));
    },
    finished(finished) {
      const view = finishedView(finished);
      // The driver's paths come before the source's.
      draw(plot!.charts(view).slice(shows === 'paths' ? 1 : 0));
      const diverged = view.runs.filter(({ status }) => status !== 'ok').map(({ id }) => id);
      showStatus(root, 'done', diverged.length > 0 ? `Diverged, and was muted: ${diverged.join(', ')}.` : '');
    },
  };
  const simulate = simulator({
    ...(plot && running),
    response(response, current) {
      if (current) followScenario(response.scenario);
      if (plot) return;
      draw([shows === 'canal' ? canalChart(response) : responseChart(response)]);
      if (current) showStatus(root, 'done', '');
    },
    problem: (message) => showStatus(root, 'problem', message),
  });
  const edit = (edited: string): void => {
    text = edited;
    one(root, 'pre').textContent = text;
    showStatus(root, 'running', plot ? 'Running…' : '');
    simulate({ name: 'figure', text, served: [], dropped: [] });
  };
  const followScenario = mountSliders(root, { text: () => text, edit });
  edit(yaml);
}
