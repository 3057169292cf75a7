// What the reports of a run and of a study have in common.
import { stringify } from 'yaml';
import type { MetricInfo } from '../../sim/metric-info.js';
import type { Scenario } from '../../sim/scenario/schema.js';
import { type Content, type Html, html } from '../page/html.js';
import type { Section } from '../page/page.js';
import { type Pen, swatch } from '../page/pen.js';

export const CHART_HELP =
  'Point at a chart, or use the arrow keys, to read values. Drag to zoom; double-click or press Escape to ' +
  'zoom out. Click a name to hide its curve.';

/** One line of a verdict's list. */
export function finding(tone: 'good' | 'plain' | 'warn' | 'bad', label: string, text: Content): Html {
  return html`<dt><span class="badge ${tone}">${label}</span></dt>
    <dd>${text}</dd>`;
}

export function controllerName(id: string, pen: Pen): Html {
  return html`<span class="name">${swatch(pen)} <span>${id}</span></span>`;
}

export function glossary(summary: string, terms: readonly Pick<MetricInfo, 'label' | 'meaning'>[]): Html {
  return html`<details>
    <summary class="note">${summary}</summary>
    <dl class="glossary">
      ${terms.map(
        ({ label, meaning }) =>
          html`<div>
            <dt>${label}.</dt>
            <dd>${meaning}</dd>
          </div>`,
      )}
    </dl>
  </details>`;
}

export function scenarioSection(scenario: Scenario): Section {
  return {
    id: 'scenario',
    title: 'Scenario',
    body: html`<details class="card">
      <summary>As YAML, with every default filled in</summary>
      <pre>${stringify(scenario, { aliasDuplicateObjects: false })}</pre>
    </details>`,
  };
}
