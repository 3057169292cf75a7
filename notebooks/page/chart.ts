import type { ChartSpec, Values } from './chart-spec.js';
import { embedJson, type Html, html } from './html.js';
import { swatch } from './pen.js';

/** Digits that nobody can see would only make the file larger. */
function compact(spec: ChartSpec): ChartSpec {
  const round = (values: Values): Values => values.map((value) => value && Number(value.toFixed(2)));
  return {
    ...spec,
    x: { ...spec.x, values: spec.x.values.map((value) => Number(value.toPrecision(7))) },
    series: spec.series.map((series) => ({ ...series, values: series.values.map(round) })),
  };
}

function leavesAxis({ x, y, series }: ChartSpec): boolean {
  const outside = (value: number | null, i: number): boolean =>
    value !== null &&
    (value < y.range[0] || value > y.range[1]) &&
    x.values[i] >= x.range[0] &&
    x.values[i] <= x.range[1];
  return series.some(({ values }) => values.some((curve) => curve.some(outside)));
}

/** The figure and its legend. browser/chart.ts draws the panels. */
export function chart(spec: ChartSpec): Html {
  const { title, caption, panels, series, markers = [], shade } = spec;
  const markerPens = new Map(markers.map(({ label, pen }) => [label, pen]));
  const keys = [
    [...markerPens].map(([label, pen]) => html`<li class="marker">${swatch(pen)} ${label}</li>`),
    shade && html`<li><span class="swatch shade"></span> ${shade.label}</li>`,
    leavesAxis(spec) && html`<li>Some values lie beyond the axis.</li>`,
  ];
  return html`<figure class="chart">
    <figcaption>
      <h3>${title}</h3>
      ${caption && html`<p class="note">${caption}</p>`}
    </figcaption>
    <div class="legend" role="group" aria-label="Curves to show">
      ${series.map(
        ({ label, pen }) =>
          html`<button type="button" aria-pressed="true">${swatch(pen)} <span>${label}</span></button>`,
      )}
    </div>
    <div class="panels">
      ${panels.map(
        (panel) =>
          html`<div class="panel">
            <h4>${panel}</h4>
            <div
              class="plot"
              role="group"
              aria-label="${title}, ${panel}. Arrow keys read values."
              tabindex="0"
            ></div>
            <div class="readout" role="status"></div>
          </div>`,
      )}
    </div>
    <ul class="keys">
      ${keys}
    </ul>
    ${embedJson(compact(spec))}
  </figure>`;
}
