import { SCRIPT, STYLE } from './assets.generated.js';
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
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <title>${title} · earbench</title>
        <link rel="icon" href="data:," />
        ${new Html(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <header>
          <p class="kicker">${kicker}</p>
          <h1>${title}</h1>
        </header>
        <main>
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
        ${new Html(`<script>${SCRIPT}</script>`)}
      </body>
    </html>`.markup;
}
