import type { Findings } from '../../dsp/descriptor/findings.js';

/** Fewer ratings than this are not worth a result. */
export const MIN_TO_FINISH = 6;

export const DEFAULT_AMOUNT_DB = 6;

/** Where a session stands, as its server tells the page. */
export interface SessionState {
  /** Tells this session from another that had the same port. */
  readonly id: string;
  readonly word: string;
  readonly rated: number;
  readonly most: number;
  readonly findings: Findings;
  /** The next gains to play, in dB. Absent once the rating is over. */
  readonly probe?: readonly number[];
  /** The listener's own judgement of the result, from −1 to 1. */
  readonly verdict?: number;
}

/** Any text as part of a file's name. */
export const slug = (text: string): string =>
  [...text.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')].slice(0, 24).join('').replace(/^-|-$/g, '') ||
  'word';
