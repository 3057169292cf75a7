import { INPUT_BYTES, laggedOutput, OF_REFERENCE, OF_SOURCE } from './lagged';
import { dot, updateAndPredict } from './vector';

// Byte offsets in one filter's record: int32 settings, which ../nlms.ts writes in this order, then float64 state.
const WEIGHTS = 0;
const REFERENCE = 4;
const SOURCE = 8;
const STEPS = 12;
const TAPS = 16;
const INPUTS = 20;
const STRIDE_BYTES = 24;
const PREDICTS = 28;
const MEMORY_SAMPLES = 32;
/** Not 0 while the filter runs in the block form. */
const LAGGED = 36;
const ENERGY = 40;
const MEAN_ENERGY = 48;
const SAMPLES_SEEN = 56;
const PENDING_GAIN = 64;
const GAINS = 72;
const RECORD_BYTES = 80;

/** Share of the reference's long-term energy that is added to its norm. */
const REGULARIZATION = 0.01;

/** Works out the update that error e asks for. The next sample's pass applies it, so w is read only once. */
function planUpdate(filter: usize, e: f32, step: f32): void {
  if (step == 0) {
    store<f64>(filter, 0, PENDING_GAIN);
    return;
  }
  const energy = max(load<f64>(filter, ENERGY), 0);
  const seen = min(load<f64>(filter, SAMPLES_SEEN) + 1, load<i32>(filter, MEMORY_SAMPLES) as f64);
  const mean = load<f64>(filter, MEAN_ENERGY) + (energy - load<f64>(filter, MEAN_ENERGY)) / seen;
  const norm = energy + REGULARIZATION * mean;
  store<f64>(filter, seen, SAMPLES_SEEN);
  store<f64>(filter, mean, MEAN_ENERGY);
  store<f64>(filter, norm > 1e-30 ? (e as f64) * ((step as f64) / norm) : 0, PENDING_GAIN);
}

/** Runs `count` filters on one shared error; see ../nlms.ts. `error` holds the target on entry. */
export function adapt(records: usize, count: i32, error: usize, output: usize, frames: i32): void {
  const end = records + count * RECORD_BYTES;
  const frameBytes = (frames as usize) << 2;
  for (let n: usize = 0; n < frameBytes; n += 4) {
    let e = load<f32>(error + n);
    let u: f32 = 0;
    for (let filter = records; filter < end; filter += RECORD_BYTES) {
      const bytes = (load<u32>(filter, TAPS) as usize) << 2;
      const stride = load<u32>(filter, STRIDE_BYTES) as usize;
      const source = load<u32>(filter, SOURCE) as usize;
      const reference = load<u32>(filter, REFERENCE) as usize;
      const gain = load<f64>(filter, PENDING_GAIN) as f32;
      const predicts = load<i32>(filter, PREDICTS) != 0;
      const gains = load<u32>(filter, GAINS) as usize;
      let lagged = load<u32>(filter, LAGGED) as usize;
      let w = load<u32>(filter, WEIGHTS) as usize;
      let energy = load<f64>(filter, ENERGY);
      if (lagged != 0) store<f32>(gains + n, gain);
      for (let input = load<i32>(filter, INPUTS), at = n; input > 0; input--, at += stride, w += stride) {
        const oldest = load<f32>(reference + at);
        const newest = load<f32>(reference + at + bytes);
        if (lagged == 0) {
          const prediction = updateAndPredict(w, reference + at, bytes, gain);
          if (predicts) e -= prediction;
          if (source != 0) u += dot(w, source + at + 4, bytes);
        } else {
          const x = source + at;
          if (predicts) e -= laggedOutput(lagged, OF_REFERENCE, gains, n, newest, oldest);
          if (source != 0) u += laggedOutput(lagged, OF_SOURCE, gains, n, load<f32>(x + bytes), load<f32>(x));
          lagged += INPUT_BYTES;
        }
        energy += (newest as f64) * newest - (oldest as f64) * oldest;
      }
      store<f64>(filter, energy, ENERGY);
    }
    store<f32>(error + n, e);
    store<f32>(output + n, u);
    for (let filter = records; filter < end; filter += RECORD_BYTES) {
      planUpdate(filter, e, load<f32>((load<u32>(filter, STEPS) as usize) + n));
    }
  }
}
