/** The DC blocker's corner. It takes 0.5 dB at 100 Hz. */
const CORNER_HZ = 35;
/** Keeps filter states out of the denormal range in silence. */
const TINY = 1e-30;

/** Filters the first `frames` samples of a block in place. */
export type InPlace = (block: Float32Array, frames: number) => void;

/** (b₀ + b₁z⁻¹)/(1 − az⁻¹). */
function firstOrder(b0: number, b1: number, a: number): InPlace {
  const memory = new Float64Array(1);
  return (block, frames) => {
    let state = memory[0];
    for (let n = 0; n < frames; n++) {
      const output = b0 * block[n] + state;
      state = b1 * block[n] + a * output + TINY;
      block[n] = output;
    }
    memory[0] = state;
  };
}

const poleAt = (sampleRate: number): number => Math.exp((-2 * Math.PI * CORNER_HZ) / sampleRate);

/** Takes heartbeat and footsteps out of the microphone. */
export function dcBlocker(sampleRate: number): InPlace {
  const a = poleAt(sampleRate);
  return firstOrder((1 + a) / 2, -(1 + a) / 2, a);
}

/** The paper's match for the blocker: two all-passes with its coefficient. They have four times its group delay. */
export function allPassPair(sampleRate: number): InPlace {
  const a = poleAt(sampleRate);
  const sections = [firstOrder(-a, 1, a), firstOrder(-a, 1, a)];
  return (block, frames) => {
    for (const section of sections) section(block, frames);
  };
}
