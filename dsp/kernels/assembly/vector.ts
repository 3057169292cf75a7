import { addProduct, sumLanes } from './simd';

/** w += gain·r(n − 1), then returns wᵀr(n). */
export function updateAndPredict(w: usize, r: usize, bytes: usize, gain: f32): f32 {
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

export function dot(w: usize, x: usize, bytes: usize): f32 {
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
