import { type Html, html } from './html.js';

/** Names of CSS variables in theme.css, so that each theme chooses its own shade. */
const SERIES_COLORS = ['series-1', 'series-2', 'series-3', 'series-4', 'series-5', 'series-6'] as const;
export type Color = (typeof SERIES_COLORS)[number] | 'ink' | 'muted' | 'reference' | `path-${1 | 2 | 3}`;

export const DASHES = { solid: [], dashed: [7, 4], dotted: [2, 3], dashDot: [9, 3, 2, 3] } as const;

/** How a line is drawn, in charts and in the keys to them. */
export interface Pen {
  color: Color;
  dash?: keyof typeof DASHES;
  widthPx?: number;
}

/** The pen for the nth of several like things. Dashes tell them apart once the colours run out. */
export function seriesPen(index: number): Pen {
  const dashes = ['solid', 'dashed', 'dashDot', 'dotted'] as const;
  return {
    color: SERIES_COLORS[index % SERIES_COLORS.length],
    dash: dashes[Math.floor(index / SERIES_COLORS.length) % dashes.length],
  };
}

/** A short stroke of the pen, to put beside a name. */
export function swatch({ color, dash = 'solid', widthPx = 0 }: Pen): Html {
  return html`<svg class="swatch" viewBox="0 0 20 10" aria-hidden="true">
    <path
      d="M0 5h20"
      style="stroke: var(--${color})"
      stroke-width="${Math.max(3, widthPx)}"
      stroke-dasharray="${DASHES[dash].join(' ') || 'none'}"
    />
  </svg>`;
}

export function dotSwatch({ color }: Pen): Html {
  return html`<svg class="swatch" viewBox="0 0 20 10" aria-hidden="true">
    <circle cx="10" cy="5" r="4" style="fill: var(--${color})" />
  </svg>`;
}

export function areaSwatch({ color }: Pen, opacity: number): Html {
  return html`<span class="swatch" style="background: var(--${color}); opacity: ${opacity}"></span>`;
}
