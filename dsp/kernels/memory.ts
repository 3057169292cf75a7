import { KERNELS_BASE64 } from './binary.generated.js';

/** The exports of assembly/index.ts. A pointer is the `byteOffset` of an array from `allocate`. */
export interface Kernels {
  addFir(y: number, x: number, reversed: number, taps: number, frames: number): void;
  sumSpectralProducts(
    sum: number,
    filter: number,
    count: number,
    ring: number,
    first: number,
    slots: number,
    size: number,
  ): void;
  adaptRobustly(
    w: number,
    x: number,
    d: number,
    squares: number,
    taps: number,
    frames: number,
    delta: number,
    alpha: number,
  ): number;
  meanOfSmallest(values: number, count: number, wanted: number): number;
  runBells(sections: number, count: number, samples: number, frames: number): void;
  dot(a: number, b: number, bytes: number): number;
  latticeStage(forward: number, backward: number, count: number, reflection: number): void;
  blend(y: number, x: number, count: number, a: number, b: number): void;
  multiply(y: number, a: number, b: number, count: number): void;
  addMultiplied(y: number, a: number, b: number, count: number): void;
  reciprocal(y: number, x: number, count: number, gain: number, offset: number): void;
  power(y: number, x: number, size: number, offset: number): void;
  correlateSpectra(y: number, a: number, b: number, size: number): void;
  shrinkVariance(
    p: number,
    inputPower: number,
    inverse: number,
    q: number,
    size: number,
    drift: number,
  ): void;
  adapt(records: number, count: number, error: number, output: number, frames: number): void;
}

const PAGE_BYTES = 65536;
const SLAB_BYTES = 4 << 20;
const ALIGNMENT_BYTES = 64;

const compiled = new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (c) => c.charCodeAt(0)));

interface Slab {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
  usedBytes: number;
}

function newSlab(bytes: number): Slab {
  const pages = Math.ceil((bytes + ALIGNMENT_BYTES) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
  // Address 0 stays free, to mean "none".
  return { kernels, buffer: memory.buffer, usedBytes: ALIGNMENT_BYTES };
}

let slab: Slab | undefined;

/**
 * Zeroed arrays of the given lengths, and kernels that can reach them. They are cut from slabs that never
 * grow, so no view is ever detached, and a slab is garbage-collected with its last user: nothing to free.
 */
export function allocate(lengths: readonly number[]): { kernels: Kernels; arrays: Float32Array[] } {
  const padded = (length: number): number => Math.ceil((4 * length) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
  const bytes = lengths.reduce((sum, length) => sum + padded(length), 0);
  if (!slab || slab.usedBytes + bytes > slab.buffer.byteLength) slab = newSlab(Math.max(bytes, SLAB_BYTES));
  const from = slab;
  const arrays = lengths.map((length) => {
    const array = new Float32Array(from.buffer, from.usedBytes, length);
    from.usedBytes += padded(length);
    return array;
  });
  return { kernels: from.kernels, arrays };
}
