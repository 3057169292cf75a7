/** Markup that is safe to place in a page. Make it with the `html` tag, never from a user's text. */
export class Html {
  constructor(readonly markup: string) {}
}

/** `false` and `undefined` leave nothing, so that `condition && html`…`` works. */
export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function render(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.reduce<string>((text, part) => text + render(part), '');
  return String(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template tag that escapes every value but `Html`, in text and in quoted attributes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  // Unlike join, + does not copy the megabytes of sound at each level of nesting.
  return new Html(parts.reduce((text, part, i) => text + part + render(values[i]), ''));
}

/** Data for the page's script. Without a raw "<", no text in it can end the element. */
export function embedJson(value: unknown): Html {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return new Html(`<script type="application/json">${json}</script>`);
}
