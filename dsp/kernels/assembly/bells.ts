// Both ears' cascades of ../../equalizer/graphic-filter.ts, one in each float64 lane.

// Byte offsets in one section's record, which that file writes in this order.
const G = 0;
const BAND = 16;
const LOW = 32;
const DAMPING = 48;
const MIX = 64;
const DAMPING_STEP = 80;
const MIX_STEP = 96;
const RECORD_BYTES: usize = 112;

/** One recursion alone leaves the processor waiting on itself, so this many sections take each sample in turn. */
const TOGETHER: usize = 4;

/** Filters `frames` pairs of samples in place. `count` is a multiple of 4. */
export function runBells(sections: usize, count: i32, samples: usize, frames: i32): void {
  const lastSample = samples + ((frames as usize) << 4);
  for (const end = sections + count * RECORD_BYTES; sections < end; sections += TOGETHER * RECORD_BYTES) {
    for (let at = samples; at < lastSample; at += 16) {
      let x = v128.load(at);
      for (let s = sections; s < sections + TOGETHER * RECORD_BYTES; s += RECORD_BYTES) {
        const g = v128.load(s, G);
        const band = v128.load(s, BAND);
        const low = v128.load(s, LOW);
        const damping = v128.load(s, DAMPING);
        const mix = v128.load(s, MIX);
        const w = f64x2.add(f64x2.sub(band, low), f64x2.mul(g, x));
        x = f64x2.add(x, f64x2.mul(mix, w));
        v128.store(s, f64x2.sub(f64x2.mul(damping, w), band), BAND);
        v128.store(s, f64x2.add(low, f64x2.mul(f64x2.mul(f64x2.mul(g, g), damping), w)), LOW);
        v128.store(s, f64x2.add(damping, v128.load(s, DAMPING_STEP)), DAMPING);
        v128.store(s, f64x2.add(mix, v128.load(s, MIX_STEP)), MIX);
      }
      v128.store(at, x);
    }
  }
}
