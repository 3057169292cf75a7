import { execFileSync } from 'node:child_process';

type Part = string | ArrayLike<number>;

export const join = (...parts: Part[]) =>
  Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Uint8Array.from(part))),
  );
export const u16 = (...values: number[]) => new Uint8Array(Uint16Array.from(values).buffer);
export const u32 = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
export const f32 = (...values: number[]) => new Uint8Array(Float32Array.from(values).buffer);

export const chunk = (id: string, body: Part, size = body.length) =>
  join(id, u32(size), body, body.length % 2 ? [0] : []);

export function fmt({
  tag = 1,
  channels = 1,
  rate = 8000,
  bits = 16,
  align = (channels * bits) / 8,
  byteRate = 0,
} = {}) {
  return chunk('fmt ', join(u16(tag, channels), u32(rate, byteRate || rate * align), u16(align, bits)));
}

export function riff(...chunks: Part[]) {
  const body = join('WAVE', ...chunks);
  return join('RIFF', u32(body.length), body);
}

/** Interleaved samples as sox reads them. */
export function soxSamples(path: string) {
  const raw = execFileSync('sox', ['-V1', path, '-t', 'f64', '-L', '-'], { maxBuffer: 1 << 28 });
  return new Float64Array(new Uint8Array(raw).buffer);
}

export function worstDifference(channels: Float32Array[], interleaved: Float64Array) {
  if (interleaved.length !== channels.length * channels[0].length) return Infinity;
  return interleaved.reduce(
    (worst, value, i) =>
      Math.max(worst, Math.abs(value - channels[i % channels.length][Math.floor(i / channels.length)])),
    0,
  );
}
