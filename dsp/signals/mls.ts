/** The exponents, other than 0, of a primitive polynomial of each order. */
// prettier-ignore
const POLYNOMIALS: readonly (readonly number[])[] = [
  [2, 1], [3, 2], [4, 3], [5, 3], [6, 5], [7, 6], [8, 6, 5, 4], [9, 5], [10, 7], [11, 9], [12, 6, 4, 1],
  [13, 4, 3, 1], [14, 5, 3, 1], [15, 14], [16, 15, 13, 4], [17, 14], [18, 11], [19, 6, 2, 1], [20, 17],
  [21, 19], [22, 21], [23, 18], [24, 23, 22, 17],
];

export const MLS_ORDERS = { min: 2, max: POLYNOMIALS.length + 1 } as const;

/** One period of a maximum-length sequence: 2^order − 1 samples of ±1, which sum to −1. */
export function mls(order: number): Float32Array {
  const exponents = POLYNOMIALS[order - MLS_ORDERS.min];
  if (!exponents) throw new RangeError(`MLS order ${order}: expected ${MLS_ORDERS.min} to ${MLS_ORDERS.max}`);
  const feedback = exponents.reduce((mask, exponent) => mask | (1 << (exponent - 1)), 0);
  const samples = new Float32Array(2 ** order - 1);
  for (let n = 0, state = 1; n < samples.length; n++) {
    samples[n] = state & 1 ? -1 : 1;
    state = (state >>> 1) ^ (state & 1 ? feedback : 0);
  }
  return samples;
}
