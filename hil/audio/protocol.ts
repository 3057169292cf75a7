// What the session and the audio process say to each other. Orders and reports go by IPC, and blocks by two pipes.
import type { TakeHealth } from '../card.js';
import type { SafetySettings } from '../safety.js';
import type { AudioDevice } from './devices.js';

export interface StreamSettings extends SafetySettings {
  readonly device: string;
  readonly blockSamples: number;
  /** How many channels to open. */
  readonly inputs: number;
  readonly outputs: number;
  /** Card channels, from 1. */
  readonly usedInputs: readonly number[];
}

export type Order =
  | { readonly type: 'list' }
  | { readonly type: 'open'; readonly settings: StreamSettings }
  | { readonly type: 'play'; readonly totalFrames: number };

/** What each order is answered with. */
export interface Answers {
  readonly list: AudioDevice[];
  /** The device's name. */
  readonly open: string;
  readonly play: TakeHealth;
}

export type Report =
  | { readonly type: 'answer'; readonly value: Answers[keyof Answers] }
  | { readonly type: 'failure'; readonly message: string }
  /** The device still asks for blocks. */
  | { readonly type: 'pulse' };

export const PULSE_MS = 250;
/** How long the audio process may take to close its device. A client that is killed instead can stall a JACK server. */
export const TEARDOWN_MS = 2000;

/** The audio process's descriptors. */
export const INPUTS_FD = 3;
export const OUTPUTS_FD = 4;

/** The tag of an output block that ends its take early. An input block's tag is the stream's frame count. */
export const ABANDON = 1;

/** One block on a pipe: a tag, then each channel's samples. */
export interface Packet {
  readonly bytes: Uint8Array;
  readonly tag: Float64Array;
  readonly channels: readonly Float32Array[];
}

export function packet(channels: number, frames: number): Packet {
  const memory = new SharedArrayBuffer(8 + 4 * channels * frames);
  return {
    bytes: new Uint8Array(memory),
    tag: new Float64Array(memory, 0, 1),
    channels: Array.from(
      { length: channels },
      (_, k) => new Float32Array(memory, 8 + 4 * k * frames, frames),
    ),
  };
}
