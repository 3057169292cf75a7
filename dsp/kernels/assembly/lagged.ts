// The sample-by-sample part of the block form of NLMS; ../nlms-block.ts has the equations and fills these arrays.
import { addProduct, sumLanes } from './simd';

/** Bytes in one array: NLMS_BLOCK floats, after a lead of zeros that stands for the samples before the block. */
const LEAD: usize = 64;
const BLOCK: usize = 1024;
const ARRAY: usize = LEAD + BLOCK;

// The arrays of one input, by the byte offset of their first value.
const ENTERING = LEAD;
const LEAVING = LEAD + ARRAY;
export const OF_REFERENCE: usize = LEAD + 2 * ARRAY;
export const OF_SOURCE: usize = LEAD + 4 * ARRAY;
export const INPUT_BYTES: usize = 6 * ARRAY;

/**
 * The output of the present weights at byte `n` of the block: that of the weights that the block began with, and what
 * the updates since then add. `entering` and `leaving` are the samples at the two ends of the filtered signal's window.
 */
export function laggedOutput(
  input: usize,
  which: usize,
  gains: usize,
  n: usize,
  entering: f32,
  leaving: f32,
): f32 {
  const added = f32x4.splat(entering);
  const removed = f32x4.splat(-leaving);
  // Products are kept by falling lag, so that each stays in place while its two windows slide.
  const end = input + which + ARRAY + BLOCK;
  let product = end - ((n + 32) & ~31);
  let i = n + 4 - (end - product);
  let a = f32x4.splat(0);
  let b = a;
  for (; product < end; product += 32, i += 32) {
    const at = input + i;
    const low = f32x4.add(
      v128.load(product),
      addProduct(f32x4.mul(added, v128.load(at, ENTERING)), removed, v128.load(at, LEAVING)),
    );
    const high = f32x4.add(
      v128.load(product, 16),
      addProduct(f32x4.mul(added, v128.load(at, ENTERING + 16)), removed, v128.load(at, LEAVING + 16)),
    );
    a = addProduct(a, low, v128.load(gains + i));
    b = addProduct(b, high, v128.load(gains + i, 16));
    v128.store(product, low);
    v128.store(product, high, 16);
  }
  return load<f32>(input + which + n) + sumLanes(f32x4.add(a, b));
}
