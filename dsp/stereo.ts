/** Left, then right. */
export type Pair<T> = readonly [left: T, right: T];
export type Stereo = Pair<Float32Array>;

export type Ear = 0 | 1;
export const EARS: Pair<Ear> = [0, 1];
export const EAR_NAMES = ['left', 'right'] as const;
export type EarName = (typeof EAR_NAMES)[number];

export function perEar<T>(make: (ear: Ear) => T): Pair<T> {
  return [make(0), make(1)];
}

export function silence(frames: number): Stereo {
  return perEar(() => new Float32Array(frames));
}
