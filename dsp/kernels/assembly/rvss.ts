import { sumLanes } from './simd';
import { dot, updateAndPredict } from './vector';

/** Share of the energy of history and block that is added to ‖x‖², for a block that starts or ends in silence. */
const REGULARIZATION = 1e-3;

/** Without the branch of `min`, which would be a coin toss here. */
function smaller(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

/**
 * RVSS-NLMS over `frames` samples; see ../rvss.ts. `x` holds `taps` samples of history, then the block.
 * `d` holds the desired signal on entry and the error on return; `squares` receives r². Returns the new δ.
 */
export function adaptRobustly(
  w: usize,
  x: usize,
  d: usize,
  squares: usize,
  taps: i32,
  frames: i32,
  delta: f64,
  alpha: f64,
): f64 {
  const bytes = (taps as usize) << 2;
  let energy = dot(x, x, bytes) as f64;
  const floor = REGULARIZATION * (dot(x, x, bytes + ((frames as usize) << 2)) as f64) + 1e-30;
  let gain: f32 = 0;
  for (; frames > 0; frames--, x += 4, d += 4, squares += 4) {
    const e = (load<f32>(d) - updateAndPredict(w, x, bytes, gain)) as f64;
    const oldest = load<f32>(x) as f64;
    const newest = load<f32>(x + bytes) as f64;
    energy += newest * newest - oldest * oldest;
    const inverse = 1 / (max(energy, 0) + floor);
    const r2 = e * e * inverse;
    gain = copysign(smaller(abs(e) * inverse, sqrt(delta * inverse)), e) as f32;
    delta = alpha * delta + (1 - alpha) * smaller(r2, delta);
    store<f32>(d, e as f32);
    store<f32>(squares, r2 as f32);
  }
  for (let k: usize = 0; k < bytes; k += 4) store<f32>(w + k, load<f32>(w + k) + gain * load<f32>(x + k));
  return delta;
}

/** The mean of the `wanted` smallest of `count` values that are not negative. Found by bisection, as a sort took longer than the filter. */
export function meanOfSmallest(values: usize, count: i32, wanted: i32): f64 {
  const end = values + ((count as usize) << 2);
  // Such floats have the order of their bits. This finds the largest bound with fewer than `wanted` values below it.
  let bound = 0;
  for (let bit = 1 << 30; bit > 0; bit >>= 1) {
    const tried = i32x4.splat(bound | bit);
    let lanes = i32x4.splat(0);
    let at = values;
    for (; at + 16 <= end; at += 16) lanes = i32x4.sub(lanes, i32x4.lt_s(v128.load(at), tried));
    let below = sumLanes(f32x4.convert_i32x4_s(lanes)) as i32;
    for (; at < end; at += 4) below += i32(load<i32>(at) < (bound | bit));
    if (below < wanted) bound |= bit;
    if (below == wanted) {
      bound |= bit;
      break;
    }
  }
  let sum: f64 = 0;
  let taken = 0;
  for (let at = values; at < end; at += 4) {
    const isBelow = load<i32>(at) < bound;
    sum += select<f32>(load<f32>(at), 0, isBelow);
    taken += i32(isBelow);
  }
  // The rest are equal to the bound.
  return (taken < wanted ? sum + (wanted - taken) * (reinterpret<f32>(bound) as f64) : sum) / wanted;
}
