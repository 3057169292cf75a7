import { addProduct, sumLanes } from './simd';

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
const ENERGY = 40;
const MEAN_ENERGY = 48;
const SAMPLES_SEEN = 56;
const PENDING_GAIN = 64;
const RECORD_BYTES = 80;

/** Share of the reference's long-term energy that is added to its norm. */
const REGULARIZATION = 0.01;

/** w += gain·r(n − 1), then returns wᵀr(n). */
function updateAndPredict(w: usize, r: usize, bytes: usize, gain: f32): f32 {
  const g = f32x4.splat(gain);
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = w + bytes;
  for (; w + 64 <= end; w += 64, r += 64) {
    const wa = addProduct(v128.load(w), g, v128.load(r));
    const wb = addProduct(v128.load(w, 16), g, v128.load(r, 16));
    const wc = addProduct(v128.load(w, 32), g, v128.load(r, 32));
    const wd = addProduct(v128.load(w, 48), g, v128.load(r, 48));
    a = addProduct(a, wa, v128.load(r, 4));
    b = addProduct(b, wb, v128.load(r, 20));
    c = addProduct(c, wc, v128.load(r, 36));
    d = addProduct(d, wd, v128.load(r, 52));
    v128.store(w, wa);
    v128.store(w, wb, 16);
    v128.store(w, wc, 32);
    v128.store(w, wd, 48);
  }
  let sum = sumLanes(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
  for (; w < end; w += 4, r += 4) {
    const weight = load<f32>(w) + gain * load<f32>(r);
    store<f32>(w, weight);
    sum += weight * load<f32>(r, 4);
  }
  return sum;
}

function dot(w: usize, x: usize, bytes: usize): f32 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = w + bytes;
  for (; w + 64 <= end; w += 64, x += 64) {
    a = addProduct(a, v128.load(w), v128.load(x));
    b = addProduct(b, v128.load(w, 16), v128.load(x, 16));
    c = addProduct(c, v128.load(w, 32), v128.load(x, 32));
    d = addProduct(d, v128.load(w, 48), v128.load(x, 48));
  }
  let sum = sumLanes(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
  for (; w < end; w += 4, x += 4) sum += load<f32>(w) * load<f32>(x);
  return sum;
}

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
  store<f64>(filter, norm > 1e-30 ? ((step * e) as f64) / norm : 0, PENDING_GAIN);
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
      let w = load<u32>(filter, WEIGHTS) as usize;
      let energy = load<f64>(filter, ENERGY);
      for (let input = load<i32>(filter, INPUTS), at = n; input > 0; input--, at += stride, w += stride) {
        const prediction = updateAndPredict(w, reference + at, bytes, gain);
        if (load<i32>(filter, PREDICTS) != 0) e -= prediction;
        if (source != 0) u += dot(w, source + at + 4, bytes);
        const oldest = load<f32>(reference + at) as f64;
        const newest = load<f32>(reference + at + bytes) as f64;
        energy += newest * newest - oldest * oldest;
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
