// Plain, slow references that share no code with the product.

/** Reproducible noise of unit variance. */
export function noise(length, seed = 1) {
  let state = seed * 2654435761;
  return Float32Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state / 2 ** 32 - 0.5) * Math.sqrt(12);
  });
}

/** The convolution sum, cut to `length`. */
export function directConvolution(x, h, length = x.length) {
  const y = new Float64Array(length);
  for (let k = 0; k < h.length; k++) {
    const end = Math.min(length - k, x.length);
    for (let n = 0; n < end; n++) y[n + k] += h[k] * x[n];
  }
  return y;
}

export function responseAt(h, hz, sampleRate) {
  let [re, im] = [0, 0];
  for (let n = 0; n < h.length; n++) {
    re += h[n] * Math.cos((2 * Math.PI * hz * n) / sampleRate);
    im -= h[n] * Math.sin((2 * Math.PI * hz * n) / sampleRate);
  }
  return { db: 10 * Math.log10(re * re + im * im), phase: Math.atan2(im, re) };
}

export const gainDb = (h, hz, sampleRate = 48000) => responseAt(h, hz, sampleRate).db;

export function powerDb(x, from = 0, to = x.length) {
  let sum = 0;
  for (let n = from; n < to; n++) sum += x[n] * x[n];
  return 10 * Math.log10(sum / (to - from));
}

/** How far the difference lies below `reference`, in dB. */
export function matchDb(actual, reference, from = 0, to = reference.length) {
  const difference = Float64Array.from(reference, (value, n) => value - (actual[n] ?? 0));
  return powerDb(reference, from, to) - powerDb(difference, from, to);
}

export function delayed(x, samples) {
  return Float64Array.from(x, (_, n) => (n >= samples ? x[n - samples] : 0));
}

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
