/** Copies part of an array without making a view, which would allocate. */
export function copy(
  from: Float32Array,
  fromAt: number,
  to: Float32Array,
  toAt: number,
  count: number,
): void {
  if (count === from.length) to.set(from, toAt);
  else for (let n = 0; n < count; n++) to[toAt + n] = from[fromAt + n];
}

/** As `copy`, but adds to what is there. */
export function add(from: Float32Array, fromAt: number, to: Float32Array, toAt: number, count: number): void {
  for (let n = 0; n < count; n++) to[toAt + n] += from[fromAt + n];
}

export function energy(samples: ArrayLike<number>): number {
  let sum = 0;
  for (let n = 0; n < samples.length; n++) sum += samples[n] * samples[n];
  return sum;
}

export function meanPower(samples: ArrayLike<number>): number {
  return samples.length > 0 ? energy(samples) / samples.length : 0;
}

export function peak(samples: ArrayLike<number>): number {
  let largest = 0;
  for (let n = 0; n < samples.length; n++) largest = Math.max(largest, Math.abs(samples[n]));
  return largest;
}

/** Index of the first sample within 20 dB of the peak. */
export function onset(response: Float32Array): number {
  const threshold = 0.1 * peak(response);
  return Math.max(
    0,
    response.findIndex((value) => Math.abs(value) >= threshold),
  );
}

/** The response later by `samples`, or earlier if that is negative. */
export function shifted(response: Float32Array, samples: number): Float32Array {
  if (samples < 0) return response.slice(-samples);
  const later = new Float32Array(samples + response.length);
  later.set(response, samples);
  return later;
}

/** The first `taps` samples, with the last `fadeTaps` of them under half a Hann window. */
export function truncated(response: ArrayLike<number>, taps: number, fadeTaps = taps >> 2): Float32Array {
  const kept = new Float32Array(Math.min(taps, response.length));
  for (let n = 0; n < kept.length; n++) {
    const left = taps - n;
    kept[n] =
      left > fadeTaps ? response[n] : response[n] * Math.sin((Math.PI * left) / (2 * fadeTaps + 2)) ** 2;
  }
  return kept;
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function nextPowerOfTwo(atLeast: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(atLeast)));
}
