import type { LibraryHandle } from 'koffi';
import { UnavailableError } from '../../sim/unavailable-error.js';

export type Koffi = (typeof import('koffi'))['default'];
export type Pointer = bigint;

/** Something for Linux, which stands for every other system too, for macOS and for Windows. */
export interface ByPlatform<T> {
  readonly linux: T;
  readonly darwin: T;
  readonly win32: T;
}

export function onThisPlatform<T>(choices: ByPlatform<T>): T {
  const { platform } = process;
  return choices[platform === 'darwin' || platform === 'win32' ? platform : 'linux'];
}

/** Loads the first of `files` that the system has. `missing` is the message if it has none. */
export async function loadLibrary(
  files: readonly string[],
  missing: string,
): Promise<{ koffi: Koffi; library: LibraryHandle }> {
  const { default: koffi } = await import('koffi').catch((cause: unknown) => {
    const fix = 'Install it beside earbench with: npm install koffi';
    throw new UnavailableError(`A sound card needs the optional package koffi. ${fix}`, { cause });
  });
  for (const file of files) {
    try {
      return { koffi, library: koffi.load(file) };
    } catch {
      // The next name may be the one.
    }
  }
  throw new UnavailableError(missing);
}

/** Views of native sample buffers. A driver hands out the same few again and again, so each is made once. */
export function sampleViews(koffi: Koffi, length: number): (pointer: Pointer) => Float32Array {
  const views = new Map<Pointer, Float32Array>();
  return (pointer) => {
    if (!views.has(pointer)) views.set(pointer, new Float32Array(koffi.view(pointer, 4 * length)));
    return views.get(pointer)!;
  };
}
