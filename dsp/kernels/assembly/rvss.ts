import { dot, updateAndPredict } from './vector';

/** Share of the energy of history and block that is added to ‖x‖², for a block that starts or ends in silence. */
const REGULARIZATION = 1e-3;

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
    const norm = max(energy, 0) + floor;
    const r2 = (e * e) / norm;
    gain = (r2 <= delta ? e / norm : copysign(sqrt(delta / norm), e)) as f32;
    delta = alpha * delta + (1 - alpha) * min(r2, delta);
    store<f32>(d, e as f32);
    store<f32>(squares, r2 as f32);
  }
  for (let k: usize = 0; k < bytes; k += 4) store<f32>(w + k, load<f32>(w + k) + gain * load<f32>(x + k));
  return delta;
}
