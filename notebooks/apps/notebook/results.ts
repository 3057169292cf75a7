import { embeddedJson, one } from '../../browser/dom.js';
import { mountPlayer } from '../../browser/player.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import { html, type Content } from '../../page/html.js';
import { player, type PlayerData } from '../../page/player.js';
import { listeningNote, pennedClips } from '../../report/listening.js';
import { metricsTable } from '../../report/metrics-table.js';
import { PLOTS } from '../../report/plots/index.js';
import { learningCharts } from '../../report/plots/learning.js';
import { provenance, settings } from '../../report/provenance.js';
import { verdict } from '../../report/verdict.js';
import type { RunView } from '../../report/view.js';
import { showCharts } from './charts.js';
import { compared } from './compare.js';
import type { DriverResponse, Finished, Progress } from './protocol.js';
import { responseChart } from './response-chart.js';
import { finishedView, progressView } from './views.js';

interface Pinned {
  readonly finished: Finished;
  readonly runs: readonly RunView[];
  readonly charts: readonly ChartSpec[];
}

const pinnedName = (id: string): string => `${id} (pinned)`;

/** Each run followed by its pinned self, and then the pinned ones that are gone. */
function paired(runs: readonly RunView[], pinned: readonly RunView[]): RunView[] {
  const pairs = runs.flatMap((run) => [run, ...pinned.filter(({ id }) => id === pinnedName(run.id))]);
  return [...new Set([...pairs, ...pinned])];
}

/** All that the notebook shows of a run, beside the pinned one. */
export class Results {
  private response?: DriverResponse;
  private finished?: Finished;
  private pinned?: Pinned;
  private unmountPlayer?: () => void;
  /** The report's plots that are still to be drawn. */
  private queue: (() => void)[] = [];

  constructor(private readonly root: HTMLElement) {}

  showResponse(response: DriverResponse): void {
    this.response = response;
    this.draw('response', [responseChart(response)]);
  }

  showProgress(progress: Progress): void {
    if (progress.curves.size === 0) return;
    this.draw('learning', learningCharts(progressView(progress)));
    this.part('learning').classList.add('streaming');
  }

  showFinished(finished: Finished): void {
    this.finished = finished;
    const view = finishedView(finished);
    const { scenario, runs } = view;
    this.fill('verdict', [
      html`<p class="kicker"><span class="badge">${provenance(scenario)}</span> ${settings(scenario)}</p>`,
      verdict(finished.result, runs),
    ]);
    this.fill('metrics', metricsTable(paired(runs, this.pinned?.runs ?? [])));
    this.queue = [
      ...PLOTS.map((plot) => () => {
        this.draw(plot.id, plot.charts(view));
        if (plot.after) this.fill(`${plot.id}-after`, plot.after(view));
      }),
      () => this.showPlayer(finished, runs),
    ];
    this.drawNext(this.queue);
  }

  /** After a wrong edit: takes back what was drawn of it, if anything. */
  keepLast(): void {
    if (this.finished && this.root.querySelector('.streaming')) this.showFinished(this.finished);
  }

  /** Pins the run that is shown, or lets go of the pinned one. */
  pin(on: boolean): void {
    const { finished, response } = this;
    if (!finished || !response) return;
    const view = finishedView(finished);
    const runs = view.runs.map((run): RunView => ({
      ...run,
      id: pinnedName(run.id),
      // The table gives a type that differs from the id.
      type: run.type === run.id ? pinnedName(run.id) : run.type,
      pen: { ...run.pen, dash: 'dashed' },
    }));
    const charts = [responseChart(response), ...PLOTS.flatMap((plot) => plot.charts(view))];
    this.pinned = on ? { finished, runs, charts } : undefined;
    this.showResponse(response);
    this.showFinished(finished);
  }

  /** One plot a task, so that a slider never waits for them all. */
  private drawNext(queue: (() => void)[]): void {
    if (queue !== this.queue) return;
    queue.shift()?.();
    this.root.setAttribute('aria-busy', String(queue.length > 0));
    if (queue.length > 0) setTimeout(() => this.drawNext(queue));
  }

  private showPlayer({ clips, clipStartS, result }: Finished, runs: readonly RunView[]): void {
    const old = this.pinned?.finished;
    // The player needs one clock.
    const oldClips = old?.result.scenario.durationS === result.scenario.durationS ? old.clips : [];
    const pinnedClips = oldClips
      .filter(({ label }) => old?.result.runs.some(({ id }) => id === label))
      .map((clip) => ({ ...clip, label: pinnedName(clip.label) }));
    const penned = pennedClips([...clips, ...pinnedClips], [...runs, ...(this.pinned?.runs ?? [])]);
    this.unmountPlayer?.();
    this.fill('listen', [listeningNote(runs), player(penned, clipStartS, Infinity)]);
    const form = this.part('listen').querySelector<HTMLElement>('.player');
    this.unmountPlayer = form ? mountPlayer(form, embeddedJson(form) as PlayerData) : undefined;
  }

  private draw(name: string, specs: readonly ChartSpec[]): void {
    const host = this.part(name);
    host.classList.remove('streaming');
    host.closest('section')!.hidden = specs.length === 0;
    showCharts(
      host,
      specs.map((spec) => compared(spec, this.pinned?.charts ?? [], 'pinned')),
    );
  }

  private fill(name: string, content: Content): void {
    this.part(name).innerHTML = html`${content}`.markup;
    if (!name.endsWith('-after')) this.part(name).closest('section')!.hidden = false;
  }

  private part(name: string): HTMLElement {
    return one(this.root, `[data-part=${name}]`);
  }
}
