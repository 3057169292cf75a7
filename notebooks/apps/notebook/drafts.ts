// Edits outlive a reload in the browser's storage, where the browser allows it.
import type { Original } from './protocol.js';

function read(key: string): string | undefined {
  try {
    return localStorage.getItem(`earbench/${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

function write(key: string, value?: string): void {
  try {
    if (value === undefined) localStorage.removeItem(`earbench/${key}`);
    else localStorage.setItem(`earbench/${key}`, value);
  } catch {
    // Storage is blocked or full. The page works without it.
  }
}

/** By its text too: a file that has changed on disk, or another of the same name, must not open as an old draft. */
const keyOf = ({ name, text }: Original): string => `draft/${name}/${text}`;

export const draftOf = (original: Original): string => read(keyOf(original)) ?? original.text;

export const keepDraft = (original: Original, text: string): void =>
  write(keyOf(original), text === original.text ? undefined : text);

/** Scenarios that were added in the page, which the server cannot send again. */
export const addedScenarios = (): Original[] => JSON.parse(read('added') ?? '[]') as Original[];

export const keepAddedScenarios = (added: readonly Original[]): void => write('added', JSON.stringify(added));
