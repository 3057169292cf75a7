import type uPlot from 'uplot';
import type { ChartSpec, Values } from '../page/chart-spec.js';

function line(...children: (Node | string)[]): HTMLElement {
  const element = document.createElement('div');
  for (const child of children) element.appendChild(document.createElement('span')).append(child);
  return element;
}

function placeText({ values, categories, binWidth, log, unit }: ChartSpec['x'], index: number): string {
  if (categories) return categories[index];
  const short = (value: number): number => Number(value.toPrecision(log ? 4 : 6));
  const x = values[index];
  return binWidth
    ? `${short(x - binWidth / 2)} to ${short(x + binWidth / 2)} ${unit}`
    : `${short(x)} ${unit}`;
}

/** Lists the values under the cursor, on the side of the panel that the cursor is not on. */
export function showReadout(
  box: HTMLElement,
  plot: uPlot,
  spec: ChartSpec,
  panel: number,
  swatches: readonly Node[],
): void {
  const { idx: index, left = -1 } = plot.cursor;
  if (index == null || left < 0) return box.replaceChildren();
  const { digits = 2, unit } = spec.y;
  const at = (panels: readonly Values[]): string | undefined => panels[panel][index]?.toFixed(digits);
  const rows = spec.series.flatMap(({ label, values, bands = [] }, i) => {
    if (!plot.series[i + 1].show) return [];
    const swatch = swatches[i].cloneNode(true);
    if (at(values) === undefined) return line(swatch, label, '–');
    const spreads = bands.slice(0, 1).map(({ low, high }) => `(${at(low)} to ${at(high)})`);
    return line(swatch, label, `${at(values)} ${unit}`, ...spreads);
  });
  box.replaceChildren(line(placeText(spec.x, index)), ...rows);
  box.dataset.side = left > plot.over.clientWidth / 2 ? 'left' : 'right';
}
