import { documentOf } from './document.js';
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
  return documentOf({
    title,
    kicker,
    head: new Html(`<style>${bundle.STYLE}</style>`),
    body: html`<main>
        <noscript><p class="note">This page needs JavaScript.</p></noscript>
        ${body}
      </main>
      ${new Html(`<script type="module">${bundle.SCRIPT}</script>`)}`,
  });
}
