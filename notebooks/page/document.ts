import { STYLE } from './assets.generated.js';
import { type Content, Html, html } from './html.js';

interface Document {
  title: string;
  kicker: Content;
  /** After the shared style. */
  head: Content;
  /** After the header. */
  body: Content;
}

/** What reports and served pages have in common. */
export function documentOf({ title, kicker, head, body }: Document): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · earbench</title>
        <link rel="icon" href="data:," />
        ${new Html(`<style>${STYLE}</style>`)} ${head}
      </head>
      <body>
        <header>
          <p class="kicker">${kicker}</p>
          <h1>${title}</h1>
        </header>
        ${body}
      </body>
    </html>`.markup;
}
