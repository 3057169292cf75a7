/** One way to store a sample. */
export interface SampleEncoding {
  readonly name: string;
  readonly bytes: number;
  /** The largest positive value, or for float the one at which converters clip. */
  readonly fullScale: number;
  /** The distance to the next value below `fullScale`. */
  readonly step: number;
  read(view: DataView, offset: number): number;
}

type Read = SampleEncoding['read'];

function int24(littleEndian: boolean, skip = 0): Read {
  return littleEndian
    ? (view, at) => (view.getInt8(at + skip + 2) * 65536 + view.getUint16(at + skip, true)) / 2 ** 23
    : (view, at) => (view.getInt8(at + skip) * 65536 + view.getUint16(at + skip + 1)) / 2 ** 23;
}

function integerReader(bytes: number, littleEndian: boolean): Read {
  if (bytes === 1) return (view, at) => (view.getUint8(at) - 128) / 128;
  if (bytes === 2) return (view, at) => view.getInt16(at, littleEndian) / 2 ** 15;
  if (bytes === 3) return int24(littleEndian);
  if (bytes === 4) return (view, at) => view.getInt32(at, littleEndian) / 2 ** 31;
  // Bits below the top 32 are more than 190 dB under full scale.
  const top = littleEndian ? bytes - 4 : 0;
  return (view, at) => view.getInt32(at + top, littleEndian) / 2 ** 31;
}

/** Integers with their `bits` at the top of `bytes`, so that the container alone sets the scale. */
export function pcm(bits: number, bytes: number, littleEndian: boolean): SampleEncoding {
  const step = 2 ** (1 - bits);
  return {
    name: `${bits}-bit PCM`,
    bytes,
    fullScale: 1 - step,
    step,
    read: integerReader(bytes, littleEndian),
  };
}

/** ALSA's S24_LE, as arecord writes it: 24 bits at the bottom of 32. */
export const PCM_24_LOW: SampleEncoding = { ...pcm(24, 3, true), bytes: 4 };

export function float(bytes: 4 | 8, littleEndian: boolean): SampleEncoding {
  const read: Read =
    bytes === 4
      ? (view, at) => view.getFloat32(at, littleEndian)
      : (view, at) => view.getFloat64(at, littleEndian);
  return { name: `${8 * bytes}-bit float`, bytes, fullScale: 1, step: 2 ** -24, read };
}

/** ITU-T G.711: a sign, a 3-bit segment and a 4-bit step, with the bits of `inverted` flipped. */
function companded(
  name: string,
  inverted: number,
  magnitude: (segment: number, step: number) => number,
): SampleEncoding {
  const table = Float32Array.from({ length: 256 }, (_, code) => {
    const bits = code ^ inverted;
    const value = magnitude((bits >> 4) & 7, bits & 15);
    return (code & 0x80 ? value : 0 - value) / 2 ** 15;
  });
  return {
    name,
    bytes: 1,
    fullScale: Math.max(...table),
    step: 1 / 32,
    read: (view, at) => table[view.getUint8(at)],
  };
}

export const MU_LAW = companded('µ-law', 0xff, (segment, step) => ((8 * step + 132) << segment) - 132);
export const A_LAW = companded('A-law', 0x55, (segment, step) =>
  segment === 0 ? 16 * step + 8 : (16 * step + 264) << (segment - 1),
);
