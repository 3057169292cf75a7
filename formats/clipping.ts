/** Fewer equal samples in a row than this are a peak, not a plateau. */
const PLATEAU_SAMPLES = 3;

/**
 * Warns of plateaus at full scale. `step` is the quantization step there: the crest of a slow sine is
 * also flat after rounding, but is reached by steps that small, where clipping begins with a corner.
 */
export function clippingWarnings(
  channels: readonly Float32Array[],
  { fullScale, step }: { readonly fullScale: number; readonly step: number },
  name: string,
): string[] {
  // Float files often come from 16-bit converters, whose positive limit is just under 1.
  const lowest = Math.fround(Math.min(fullScale, 1 - 2 ** -15));
  const corner = 4 * Math.max(step, 2 ** -24);
  return channels.flatMap((samples, channel) => {
    let clipped = 0;
    let first = -1;
    for (let start = 0; start < samples.length; start++) {
      const value = samples[start];
      if (Math.abs(value) < lowest || Math.abs(value) > 1) continue;
      let end = start + 1;
      while (end < samples.length && samples[end] === value) end++;
      const edge = Math.max(
        Math.abs(value - (samples[start - 1] ?? value)),
        Math.abs(value - (samples[end] ?? value)),
      );
      if (end - start >= PLATEAU_SAMPLES && (edge > corner || end - start === samples.length)) {
        if (first < 0) first = start;
        clipped += end - start;
      }
      start = end - 1;
    }
    if (clipped === 0) return [];
    return `${name}: channel ${channel + 1} is clipped; ${clipped} samples stay at full scale, the first at frame ${first}.`;
  });
}
