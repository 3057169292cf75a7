import { addProduct, sumLanes } from './simd';

/** y[n] += Σ reversed[k]·x[n + k]. `taps` is a multiple of 4. */
export function addFir(y: usize, x: usize, reversed: usize, taps: i32, frames: i32): void {
  const tapBytes = (taps as usize) << 2;
  // Sixteen outputs at a time share each load of a tap.
  for (; frames >= 16; frames -= 16, x += 64, y += 64) {
    let a = v128.load(y);
    let b = v128.load(y, 16);
    let c = v128.load(y, 32);
    let d = v128.load(y, 48);
    for (let k: usize = 0; k < tapBytes; k += 4) {
      const tap = v128.load32_splat(reversed + k);
      const at = x + k;
      a = addProduct(a, tap, v128.load(at));
      b = addProduct(b, tap, v128.load(at, 16));
      c = addProduct(c, tap, v128.load(at, 32));
      d = addProduct(d, tap, v128.load(at, 48));
    }
    v128.store(y, a);
    v128.store(y, b, 16);
    v128.store(y, c, 32);
    v128.store(y, d, 48);
  }
  for (; frames > 0; frames--, x += 4, y += 4) {
    let sum = f32x4.splat(0);
    for (let k: usize = 0; k < tapBytes; k += 16)
      sum = addProduct(sum, v128.load(reversed + k), v128.load(x + k));
    store<f32>(y, load<f32>(y) + sumLanes(sum));
  }
}

/**
 * sum += Σ filter[p]·ring[(first + p) mod slots] over `count` spectra of `size` floats.
 * Spectra are packed as in fft.ts, so floats 0 and 4 (DC and Nyquist) multiply as reals.
 */
export function sumSpectralProducts(
  sum: usize,
  filter: usize,
  count: i32,
  ring: usize,
  first: i32,
  slots: i32,
  size: i32,
): void {
  const bytes = (size as usize) << 2;
  let dc = load<f32>(sum);
  let nyquist = load<f32>(sum, 16);
  for (let p = 0; p < count; p++, filter += bytes) {
    const x = ring + (((first + p) % slots) as usize) * bytes;
    dc += load<f32>(filter) * load<f32>(x);
    nyquist += load<f32>(filter, 16) * load<f32>(x, 16);
    for (let i: usize = 0; i < bytes; i += 32) {
      const hRe = v128.load(filter + i);
      const hIm = v128.load(filter + i, 16);
      const xRe = v128.load(x + i);
      const xIm = v128.load(x + i, 16);
      v128.store(sum + i, f32x4.sub(addProduct(v128.load(sum + i), hRe, xRe), f32x4.mul(hIm, xIm)));
      v128.store(sum + i, addProduct(addProduct(v128.load(sum + i, 16), hRe, xIm), hIm, xRe), 16);
    }
  }
  store<f32>(sum, dc);
  store<f32>(sum, nyquist, 16);
}
