import type { BandValues } from './bands.js';

export interface Rating {
  readonly gainsDb: BandValues;
  /** From −1, very opposite, to 1, very. */
  readonly rating: number;
}

export interface Learner {
  add(rating: Rating): void;
  /** Each band's part in the word, on any scale. */
  weights(): BandValues;
  /** The correlation that it expects between its predictions and the listener's noise-free ratings. */
  certainty?(): number;
  /** Whether to stop before the last probe. */
  isSure(): boolean;
}

/** A way to learn a word: the probes to play, repeats among them, and what to make of their ratings. */
export interface Method {
  probes(seed: number): BandValues[];
  learner(): Learner;
}
