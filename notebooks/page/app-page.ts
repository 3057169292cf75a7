import { STYLE } from './assets.generated.js';
import { Html, html, type Content } from './html.js';

export interface AppPage {
  title: string;
  /** What kind of page this is, above the title. */
  kicker: Content;
  body: Content;
  /** From the app's bundle.generated.ts. */
  bundle: { readonly SCRIPT: string; readonly STYLE: string };
}

/** A served page in the reports' look, with its own script in place of theirs. */
export function appPage({ title, kicker, body, bundle }: AppPage): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · earbench</title>
        <link rel="icon" href="data:," />
        ${new Html(`<style>${STYLE}${bundle.STYLE}</style>`)}
      </head>
      <body>
        <header>
          <p class="kicker">${kicker}</p>
          <h1>${title}</h1>
        </header>
        <main>
          <noscript><p class="note">This page needs JavaScript.</p></noscript>
          ${body}
        </main>
        ${new Html(`<script type="module">${bundle.SCRIPT}</script>`)}
      </body>
    </html>`.markup;
}
