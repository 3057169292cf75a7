import { type ChartSpec, namesFit, type Series, type Values } from './chart-spec.js';
import { embedJson, type Html, html } from './html.js';
import { areaSwatch, dotSwatch, swatch } from './pen.js';

/** Digits that nobody can see would only make the file larger. */
function compact(spec: ChartSpec): ChartSpec {
  const round = (panels: readonly Values[]): Values[] =>
    panels.map((values) => values.map((value) => value && Number(value.toFixed(spec.y.digits ?? 2))));
  return {
    ...spec,
    x: { ...spec.x, values: spec.x.values.map((value) => Number(value.toPrecision(7))) },
    series: spec.series.map((series) => ({
      ...series,
      values: round(series.values),
      bands: series.bands?.map(({ label, low, high }) => ({ label, low: round(low), high: round(high) })),
    })),
  };
}

function leavesAxis({ x, y, series }: ChartSpec): boolean {
  const outside = (value: number | null, i: number): boolean =>
    value !== null &&
    (value < y.range[0] || value > y.range[1]) &&
    x.values[i] >= x.range[0] &&
    x.values[i] <= x.range[1];
  return series
    .flatMap(({ values, bands = [] }) => [...values, ...bands.flatMap(({ low, high }) => [...low, ...high])])
    .some((curve) => curve.some(outside));
}

function legendSwatch({ pen, mark }: Series): Html {
  if (mark === 'points') return dotSwatch(pen);
  return mark === 'bars' || mark === 'boxes' ? areaSwatch(pen, 0.6) : swatch(pen);
}

/** What the bands mean. Several series share one key in grey. */
function bandKeys(series: readonly Series[]): Html[] {
  const banded = series.filter(({ bands }) => bands);
  if (banded.length === 0) return [];
  const [{ pen, mark, bands = [] }] = banded;
  const color = banded.length === 1 ? pen.color : 'muted';
  return bands.map(({ label }, i) => {
    const key = mark === 'boxes' && i === 0 ? swatch({ color }) : areaSwatch({ color }, 0.18 * (i + 1));
    return html`<li>${key} ${label}</li>`;
  });
}

/** The figure and its legend. browser/chart.ts draws the panels. */
export function chart(spec: ChartSpec): Html {
  const { title, caption, panels, series, markers = [], shade } = spec;
  const { categories = [] } = spec.x;
  const markerPens = new Map(markers.map(({ label, pen }) => [label, pen]));
  const keys = [
    !namesFit(categories) && categories.map((name, i) => html`<li><b>${i + 1}</b> ${name}</li>`),
    bandKeys(series),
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
        (one) =>
          html`<button type="button" aria-pressed="true">
            ${legendSwatch(one)} <span>${one.label}</span>
          </button>`,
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
