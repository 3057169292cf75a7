import type uPlot from 'uplot';
import type { ChartSpec } from '../page/chart-spec.js';

function line(...children: (Node | string)[]): HTMLElement {
  const element = document.createElement('div');
  for (const child of children) element.appendChild(document.createElement('span')).append(child);
  return element;
}

/** Lists the values under the cursor, on the side of the panel that the cursor is not on. */
export function showReadout(box: HTMLElement, plot: uPlot, spec: ChartSpec, swatches: readonly Node[]): void {
  const { idx: index, left = -1 } = plot.cursor;
  if (index == null || left < 0) return box.replaceChildren();
  const x = spec.x.values[index];
  const rows = spec.series.flatMap(({ label }, i) => {
    if (!plot.series[i + 1].show) return [];
    const value = plot.data[i + 1][index];
    const text = value == null ? '–' : `${value.toFixed(2)} ${spec.y.unit}`;
    return line(swatches[i].cloneNode(true), label, text);
  });
  box.replaceChildren(line(`${Number(x.toPrecision(spec.x.log ? 4 : 6))} ${spec.x.unit}`), ...rows);
  box.dataset.side = left > plot.over.clientWidth / 2 ? 'left' : 'right';
}
