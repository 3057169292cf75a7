// Bin-by-bin arithmetic on the packed spectra of ../fft.ts. A real quantity, such as a power, is stored in both
// halves of its bin, so that plain element-wise kernels serve for it.
import { addProduct } from './simd';

/** y = a·x + b·y, element by element. */
export function blend(y: usize, x: usize, count: i32, a: f32, b: f32): void {
  const va = f32x4.splat(a);
  const vb = f32x4.splat(b);
  for (const end = y + ((count as usize) << 2); y < end; y += 16, x += 16) {
    v128.store(y, addProduct(f32x4.mul(vb, v128.load(y)), va, v128.load(x)));
  }
}

/** y = a·b, element by element. */
export function multiply(y: usize, a: usize, b: usize, count: i32): void {
  for (let i: usize = 0; i < (count as usize) << 2; i += 16)
    v128.store(y + i, f32x4.mul(v128.load(a + i), v128.load(b + i)));
}

/** y += a·b, element by element. */
export function addMultiplied(y: usize, a: usize, b: usize, count: i32): void {
  for (let i: usize = 0; i < (count as usize) << 2; i += 16) {
    v128.store(y + i, addProduct(v128.load(y + i), v128.load(a + i), v128.load(b + i)));
  }
}

/** y = gain/(x + offset), element by element. */
export function reciprocal(y: usize, x: usize, count: i32, gain: f32, offset: f32): void {
  for (let i: usize = 0; i < (count as usize) << 2; i += 16) {
    v128.store(y + i, f32x4.div(f32x4.splat(gain), f32x4.add(v128.load(x + i), f32x4.splat(offset))));
  }
}

/** y = |x|² + offset. */
export function power(y: usize, x: usize, size: i32, offset: f32): void {
  const dc = load<f32>(x);
  const nyquist = load<f32>(x, 16);
  for (let i: usize = 0; i < (size as usize) << 2; i += 32) {
    const re = v128.load(x + i);
    const im = v128.load(x + i, 16);
    const sum = addProduct(addProduct(f32x4.splat(offset), re, re), im, im);
    v128.store(y + i, sum);
    v128.store(y + i, sum, 16);
  }
  store<f32>(y, dc * dc + offset);
  store<f32>(y, nyquist * nyquist + offset, 16);
}

/** y = a*·b. */
export function correlateSpectra(y: usize, a: usize, b: usize, size: i32): void {
  const dc = load<f32>(a) * load<f32>(b);
  const nyquist = load<f32>(a, 16) * load<f32>(b, 16);
  for (let i: usize = 0; i < (size as usize) << 2; i += 32) {
    const aRe = v128.load(a + i);
    const aIm = v128.load(a + i, 16);
    const bRe = v128.load(b + i);
    const bIm = v128.load(b + i, 16);
    v128.store(y + i, addProduct(f32x4.mul(aRe, bRe), aIm, bIm));
    v128.store(y + i, f32x4.sub(f32x4.mul(aRe, bIm), f32x4.mul(aIm, bRe)), 16);
  }
  store<f32>(y, dc);
  store<f32>(y, nyquist, 16);
}

/** The Kalman filter's P ← (1 − ½·P·|X|²/S)·P + drift·Q, where `inverse` holds 1/S. */
export function shrinkVariance(
  p: usize,
  inputPower: usize,
  inverse: usize,
  q: usize,
  size: i32,
  drift: f32,
): void {
  for (let i: usize = 0; i < (size as usize) << 2; i += 16) {
    const variance = v128.load(p + i);
    const learned = f32x4.mul(f32x4.mul(variance, v128.load(inputPower + i)), v128.load(inverse + i));
    const kept = addProduct(f32x4.splat(1), f32x4.splat(-0.5), learned);
    v128.store(p + i, addProduct(f32x4.mul(kept, variance), f32x4.splat(drift), v128.load(q + i)));
  }
}
