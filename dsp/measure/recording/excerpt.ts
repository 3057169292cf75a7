/** A copy of `length` samples from `from`, with silence where that lies outside `samples`. */
export function excerpt(samples: Float32Array, from: number, length: number): Float32Array {
  const part = new Float32Array(length);
  if (from + length > 0) part.set(samples.subarray(Math.max(0, from), from + length), Math.max(0, -from));
  return part;
}
