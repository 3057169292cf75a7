import { navigation } from '../../guides/page.js';
import { appPage } from '../../page/app-page.js';
import { embedJson, html, type Content, type Html } from '../../page/html.js';
import { CHART_HELP } from '../../report/parts.js';
import { PLOTS } from '../../report/plots/index.js';
import * as bundle from './bundle.generated.js';
import { sliders, STATUS } from './markup.js';
import type { NotebookData } from './protocol.js';

const part = (name: string): Html => html`<div data-part="${name}"></div>`;

/** A chart names itself, so only the others get a heading. */
const section = (title: string, body: Content, headed = false): Html =>
  html`<section aria-label="${title}" hidden>${headed && html`<h2>${title}</h2>`} ${body}</section>`;

const plotSections = (plots: typeof PLOTS): Html[] =>
  plots.map(({ id, title, after }) => section(title, [part(id), after && part(`${id}-after`)]));

const INPUTS = html`<div class="inputs">
  <div class="toolbar">
    <select aria-label="Scenario" autocomplete="off"></select>
    <button type="button" name="revert">Revert</button>
    <button type="button" name="save">Save YAML</button>
  </div>
  <div class="card">${sliders(['length', 'leak', 'azimuth', 'latency', 'step'], 'set')}</div>
  <div class="code">
    <div class="sheet">
      <div class="lines" aria-hidden="true"></div>
      <textarea
        aria-label="Scenario YAML"
        aria-describedby="problems"
        spellcheck="false"
        autocapitalize="off"
        autocomplete="off"
      ></textarea>
    </div>
  </div>
  <div class="problems" id="problems" role="alert"></div>
  <div class="tray">
    <button type="button" name="add">Add files</button>
    <input type="file" multiple hidden />
    <p class="note">Or drop them here. Then name them in the YAML.</p>
    <ul class="files" aria-label="Added files"></ul>
  </div>
</div>`;

/** The empty page, which notebook.ts fills. What a slider changes first comes first. */
export function notebookPage(data: NotebookData): string {
  const leading = PLOTS.filter(({ id }) => id === 'learning' || id === 'eardrum');
  const body = html`${navigation('/')}
    <div class="notebook">
      ${embedJson(data)} ${INPUTS}
      <div class="results">
        <div class="toolbar">${STATUS} <button type="button" name="pin" disabled>Pin this run</button></div>
        ${section('Response', part('response'))} ${plotSections(leading)}
        ${section('Summary', part('verdict'))} ${section('Metrics', part('metrics'), true)}
        ${section('Listen', part('listen'), true)}
        ${plotSections(PLOTS.filter((plot) => !leading.includes(plot)))}
        <footer>${CHART_HELP}</footer>
      </div>
    </div>`;
  return appPage({ title: 'Notebook', kicker: 'earbench · simulated in this browser', body, bundle });
}
