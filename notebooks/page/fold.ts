import { type Content, type Html, html } from './html.js';

/** Content that stays closed until the reader asks for it. */
export function fold(summary: Content, body: Content): Html {
  return html`<details class="fold">
    <summary>${summary}</summary>
    ${body}
  </details>`;
}
