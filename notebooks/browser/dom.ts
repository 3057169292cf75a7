import type { Color } from '../page/pen.js';

export function all<T extends HTMLElement = HTMLElement>(root: ParentNode, selector: string): T[] {
  return Array.from(root.querySelectorAll<T>(selector));
}

export function one<T extends HTMLElement = HTMLElement>(root: ParentNode, selector: string): T {
  const found = root.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** Reads back what `embedJson` wrote inside `root`. */
export function embeddedJson(root: ParentNode): unknown {
  return JSON.parse(one<HTMLScriptElement>(root, 'script[type="application/json"]').text);
}

/** A canvas cannot use CSS variables, so it asks for their present value each time it draws. */
export function themeColor(name: Color | 'grid' | 'shade'): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
