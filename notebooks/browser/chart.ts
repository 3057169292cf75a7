import uPlot from 'uplot';
import type { ChartSpec, Range } from '../page/chart-spec.js';
import { all, one } from './dom.js';
import { plotOptions } from './plot-options.js';
import { showReadout } from './readout.js';

/** The point that a key moves the cursor to, among those in view; undefined for any other key. */
function indexAfter(event: KeyboardEvent, plot: uPlot): number | undefined {
  const [first, last] = plot.series[0].idxs ?? [0, 0];
  const step = event.shiftKey ? 10 : 1;
  const now = plot.cursor.idx;
  const targets: Partial<Record<string, number>> = {
    ArrowLeft: now == null ? last : now - step,
    ArrowRight: now == null ? first : now + step,
    Home: first,
    End: last,
  };
  const target = targets[event.key];
  return target === undefined ? undefined : Math.min(last, Math.max(first, target));
}

/** Draws the panels of a figure from page/chart.ts, and ties their cursors, zoom and legend together. Returns what undoes it. */
export function mountChart(figure: HTMLElement, spec: ChartSpec): () => void {
  const toggles = all(figure, '.legend button');
  const swatches = toggles.map((toggle) => one(toggle, '.swatch'));
  const plots: uPlot[] = [];
  const observers: ResizeObserver[] = [];

  const zoom = ([min, max]: Range): void => plots.forEach((plot) => plot.setScale('x', { min, max }));
  const moveCursor = (left: number, except?: uPlot): void => {
    for (const plot of plots) if (plot !== except) plot.setCursor({ left, top: left < 0 ? left : 0 }, false);
    plots.forEach((plot, i) => showReadout(readouts[i], plot, spec, i, swatches));
  };
  const zoomToSelection = (plot: uPlot): void => {
    const { left, width } = plot.select;
    const range = [plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')] as const;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (spec.x.values.filter((x) => x >= range[0] && x <= range[1]).length > 1) zoom(range);
  };

  const readouts = all(figure, '.readout');
  all(figure, '.plot').forEach((host, panel) => {
    const size = (): { width: number; height: number } => ({
      width: host.clientWidth,
      height: host.clientHeight,
    });
    const options = plotOptions(spec, panel);
    const plot = new uPlot(
      {
        ...options,
        ...size(),
        cursor: {
          y: false,
          ...(spec.x.categories && { points: { show: false } }),
          drag: { setScale: false, dist: 8 },
          bind: { dblclick: () => null },
        },
        hooks: {
          ...options.hooks,
          setCursor: [(moved) => moveCursor(moved.cursor.left ?? -1, moved)],
          setSelect: [zoomToSelection],
        },
      },
      [[...spec.x.values], ...spec.series.map(({ values }) => [...values[panel]])],
      host,
    );
    plots.push(plot);

    observers.push(new ResizeObserver(() => plot.setSize(size())));
    observers[panel].observe(host);
    host.addEventListener('dblclick', () => zoom(spec.x.range));
    host.addEventListener('blur', () => moveCursor(-10));
    host.addEventListener('keydown', (event) => {
      if (event.key === 'Escape') zoom(spec.x.range);
      const index = indexAfter(event, plot);
      if (index === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      moveCursor(Math.max(0, plot.valToPos(spec.x.values[index], 'x')));
    });
  });
  zoom(spec.x.range);

  toggles.forEach((toggle, i) => {
    toggle.addEventListener('click', () => {
      const show = toggle.getAttribute('aria-pressed') === 'false';
      toggle.setAttribute('aria-pressed', String(show));
      for (const plot of plots) plot.setSeries(i + 1, { show });
    });
  });
  const dark = matchMedia('screen and (prefers-color-scheme: dark)');
  const recolor = (): void => plots.forEach((plot) => plot.redraw(false));
  dark.addEventListener('change', recolor);

  return () => {
    dark.removeEventListener('change', recolor);
    for (const observer of observers) observer.disconnect();
    for (const plot of plots) plot.destroy();
  };
}
