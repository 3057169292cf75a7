import { InputError } from '../../formats/input-error.js';
import type { Respond } from './jack-client.js';

/** Mistakes to rehearse with. Channels are inputs, from 1. */
export interface Faults {
  readonly dead: readonly number[];
  readonly invert: readonly number[];
  readonly swap: readonly (readonly number[])[];
  /** How much the inputs fall behind the outputs. */
  readonly driftPpm: number;
}

/** The drift starts over when it has used this up. */
const DRIFT_SAMPLES = 1 << 16;

/** A delay that keeps growing, by cubic Lagrange interpolation. */
function drifting(ppm: number): (block: Float32Array) => void {
  const ring = new Float32Array(2 * DRIFT_SAMPLES);
  const at = (n: number): number => ring[n & (ring.length - 1)];
  let now = 0;
  return (block) => {
    for (let n = 0; n < block.length; n++, now++) {
      ring[now % ring.length] = block[n];
      const position = now - 2 - ((now * ppm * 1e-6) % DRIFT_SAMPLES);
      const k = Math.floor(position);
      const x = position - k;
      block[n] =
        (x * (x - 1) * ((x + 1) * at(k + 2) - (x - 2) * at(k - 1))) / 6 +
        ((x + 1) * (x - 2) * ((x - 1) * at(k) - x * at(k + 1))) / 2;
    }
  };
}

/** Throws an InputError for a channel beyond `inputs`. */
export function withFaults(
  respond: Respond,
  { dead, invert, swap, driftPpm }: Faults,
  inputs: number,
): Respond {
  for (const [option, channels] of Object.entries({ dead, invert, swap: swap.flat() })) {
    const beyond = channels.find((channel) => channel > inputs);
    if (beyond) throw new InputError(`--${option}: found ${beyond}, but this rig has inputs 1 to ${inputs}.`);
  }
  const drifts = Array.from({ length: driftPpm > 0 ? inputs : 0 }, () => drifting(driftPpm));
  return (played, captured) => {
    const wired = [...captured];
    for (const [a, b] of swap) [wired[a - 1], wired[b - 1]] = [wired[b - 1], wired[a - 1]];
    respond(played, wired);
    drifts.forEach((drift, k) => drift(captured[k]));
    for (const channel of invert) captured[channel - 1].forEach((sample, n, block) => (block[n] = -sample));
    for (const channel of dead) captured[channel - 1].fill(0);
  };
}
