import type { Card, TakeHealth } from '../card.js';
import type { Rig } from '../rig.js';
import { inputsOf } from './channels.js';

/** A signal for one output, from frame `at` of the take. */
export interface Cue {
  readonly channel: number;
  readonly at: number;
  readonly signal: Float32Array;
}

/** Samples by input channel, from 1. */
export type Recording = ReadonlyMap<number, Float32Array>;

export async function record(
  card: Card,
  rig: Rig,
  cues: readonly Cue[],
  frames: number,
): Promise<{ recording: Recording; health: TakeHealth }> {
  const recording = new Map(inputsOf(rig).map((channel) => [channel, new Float32Array(frames)]));
  const health = await card.play(frames, (inputs, outputs, start) => {
    for (const [channel, samples] of recording) {
      if (start < frames) samples.set(inputs[channel - 1].subarray(0, frames - start), start);
    }
    for (const { channel, at, signal } of cues) {
      const block = outputs[channel - 1];
      const [from, to] = [Math.max(start, at), Math.min(start + block.length, at + signal.length)];
      if (from < to) block.set(signal.subarray(from - at, to - at), from - start);
    }
  });
  return { recording, health };
}
