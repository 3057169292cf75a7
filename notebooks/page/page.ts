import { SCRIPT } from './assets.generated.js';
import { documentOf } from './document.js';
import { type Content, Html, html } from './html.js';

export interface Section {
  /** The anchor that the list of contents links to. */
  id: string;
  title: string;
  body: Content;
}

export interface Page {
  title: string;
  /** What kind of page this is, above the title. */
  kicker: Content;
  /** What the reader should see first. */
  lead: Content;
  sections: readonly Section[];
  footer: Content;
}

// The browser itself then refuses any request, whatever ends up in the page.
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** A whole document that needs no other file. */
export function page({ title, kicker, lead, sections, footer }: Page): string {
  return documentOf({
    title,
    kicker,
    head: html`<meta http-equiv="Content-Security-Policy" content="${POLICY}" />`,
    body: html`<main>
        ${lead}
        <nav aria-label="Contents">
          ${sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>`)}
        </nav>
        <noscript><p class="note">Charts and sound need JavaScript.</p></noscript>
        ${sections.map(
          ({ id, title, body }) =>
            html`<section id="${id}">
              <h2>${title}</h2>
              ${body}
            </section>`,
        )}
      </main>
      <footer>${footer}</footer>
      ${new Html(`<script>${SCRIPT}</script>`)}`,
  });
}
