import { AudioProcess } from './audio/audio-process.js';
import { CardLink } from './audio/card-link.js';
import type { Rig } from './rig.js';

export { FADE_IN_S } from './safety.js';

export interface TakeHealth {
  framesDone: number;
  /** Blocks that the card flagged, or that were played without an answer. JACK also flags some that lost nothing. */
  dropouts: number;
  firstDropoutS?: number;
  /** Output samples that were held to the rig's ceiling. */
  limitedSamples: number;
  /** Card channels, from 1. */
  clippedInputs: number[];
  /** The rest of the take was silent. `reason` is a clause in lower case. */
  muted?: { atS: number; reason: string };
}

/** Gets the inputs and fills the zeroed outputs, both indexed by card channel − 1. The arrays are reused. */
export type OnBlock = (
  inputs: readonly Float32Array[],
  outputs: readonly Float32Array[],
  startFrame: number,
) => void;

export interface Card {
  readonly name: string;
  readonly sampleRate: number;
  readonly blockSamples: number;
  /** Frames that the open stream had run before the latest block of a take, idle ones included. */
  readonly streamFrames: number;
  /** Aborted, with an UnavailableError as its reason, once the device has stopped or the card is closed. */
  readonly stopped: AbortSignal;
  /**
   * One take, in whole blocks, on the one open full-duplex stream. Its first `FADE_IN_S` are faded in. Silence is
   * played between takes, however long the caller computes. Rejects with what `onBlock` throws, or with
   * UnavailableError if the device stops.
   */
  play(totalFrames: number, onBlock: OnBlock): Promise<TakeHealth>;
  /** Mutes at once. A take that is playing rejects with UnavailableError. */
  close(): Promise<void>;
}

/** Opens the rig's device in a process of its own. Throws an UnavailableError that gives the fix. */
export function openCard(rig: Rig): Promise<Card> {
  return CardLink.open(new AudioProcess(), rig);
}
