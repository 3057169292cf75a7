import type { Source } from '../../sim/scenario/source.js';

const MAX_LISTED = 6;

/** "a, b and c". A long list is cut short. */
export function listText(items: readonly string[]): string {
  const shown =
    items.length > MAX_LISTED
      ? [...items.slice(0, MAX_LISTED - 1), `${items.length - MAX_LISTED + 1} more`]
      : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** As in the titles of the path charts. */
export function sourceName(sources: readonly Source[], index: number): string {
  return sources[index].name ?? `Source ${index + 1}`;
}

export function latencyText(latencySamples: number, sampleRate: number): string {
  const ms = Number(((1000 * latencySamples) / sampleRate).toPrecision(3));
  return `${latencySamples} sample${latencySamples === 1 ? '' : 's'} (${ms} ms)`;
}
