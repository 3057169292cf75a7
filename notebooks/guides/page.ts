import * as bundle from '../apps/notebook/bundle.generated.js';
import { sliders, STATUS } from '../apps/notebook/markup.js';
import { appPage } from '../page/app-page.js';
import { embedJson, html, type Html } from '../page/html.js';
import type { Figure, Guide } from './guide.js';
import { GUIDES } from './index.js';

/** Links between the notebook and its guides. `here` is this page's path. */
export function navigation(here: string): Html {
  const links = [['/', 'Notebook'], ...GUIDES.map(({ id, title }) => [`/guides/${id}`, title])];
  return html`<nav aria-label="Notebook and guides">
    ${links.map(([path, title]) => html`<a href="${path}" ${path === here && html`aria-current="page"`}>${title}</a>`)}
  </nav>`;
}

/** The sliders come first, so that a legend that grows does not move them under the pointer. */
function liveFigure(figure: Figure, scope: string): Html {
  return html`<div class="live card">
    ${embedJson(figure)} ${sliders(figure.controls, scope)} ${STATUS}
    <div class="drawn"></div>
    <details>
      <summary>This figure’s scenario</summary>
      <pre></pre>
    </details>
  </div>`;
}

export function guidePage({ id, title, synthetic, sections }: Guide): string {
  const body = html`${navigation(`/guides/${id}`)}
    <p class="note">${synthetic}</p>
    <div class="guide">
      ${sections.map(
        ({ title, prose, figure }, i) =>
          html`<section>
            <h2>${title}</h2>
            ${prose} ${liveFigure(figure, `figure-${i + 1}`)}
          </section>`,
      )}
    </div>`;
  return appPage({
    title,
    kicker: html`<span class="badge">Simulation on synthetic models</span> A guide`,
    body,
    bundle,
  });
}
