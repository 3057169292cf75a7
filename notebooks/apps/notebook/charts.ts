import { mountChart } from '../../browser/chart.js';
import { all } from '../../browser/dom.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import { chart } from '../../page/chart.js';

const unmounts = new WeakMap<HTMLElement, (() => void)[]>();

/** Replaces the charts in `host`. Curves that the reader has hidden stay hidden, and the focus stays in place. */
export function showCharts(host: HTMLElement, specs: readonly ChartSpec[]): void {
  const toggles = (): HTMLElement[] => all(host, '.legend button');
  const stops = (): HTMLElement[] => all(host, '.legend button, .plot');
  const nameOf = (toggle: HTMLElement): string =>
    `${toggle.closest('figure')?.querySelector('h3')?.textContent}: ${toggle.textContent}`;
  const hidden = toggles()
    .filter((toggle) => toggle.getAttribute('aria-pressed') === 'false')
    .map(nameOf);
  const focused = stops().findIndex((stop) => stop === document.activeElement);

  for (const unmount of unmounts.get(host) ?? []) unmount();
  host.innerHTML = specs.map((spec) => chart(spec).markup).join('');
  unmounts.set(
    host,
    all(host, '.chart').map((figure, i) => mountChart(figure, specs[i])),
  );

  for (const toggle of toggles()) if (hidden.includes(nameOf(toggle))) toggle.click();
  stops()[focused]?.focus({ preventScroll: true });
}
