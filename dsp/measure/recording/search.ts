import { energy } from '../../samples.js';
import { product, signalOf, spectrumOf, type Spectrum } from '../../spectrum.js';
import { peakIndex } from '../timing.js';
import { excerpt } from './excerpt.js';

/** `size` samples of the recording from `from`, through `filter`, circularly. */
export function filteredBlock(recording: Float32Array, from: number, filter: Spectrum): Float64Array {
  const size = 2 * (filter.re.length - 1);
  return signalOf(product(spectrumOf(excerpt(recording, from, size), size), filter));
}

/**
 * The sample of the recording at which a stimulus of `frames` samples fits best; it may be negative.
 * `filter` turns the stimulus into a peak at time 0. Overlap-save keeps the memory to that of one block.
 */
export function strongestLag(recording: Float32Array, filter: Spectrum, frames: number): number {
  const size = 2 * (filter.re.length - 1);
  const hop = size - frames;
  // Cauchy–Schwarz: no output exceeds the block's norm times the filter's, so quiet blocks need no transform.
  const filterEnergy = (2 * (energy(filter.re) + energy(filter.im))) / size;
  const blocks: { from: number; bound: number }[] = [];
  for (let from = -(frames >> 1); from < recording.length - (frames >> 2); from += hop) {
    const blockEnergy = energy(recording.subarray(Math.max(0, from), from + size));
    blocks.push({ from, bound: Math.sqrt(blockEnergy * filterEnergy) });
  }
  let [lag, height] = [0, 0];
  for (const { from, bound } of blocks.sort((a, b) => b.bound - a.bound)) {
    if (bound <= height) break;
    const output = filteredBlock(recording, from, filter).subarray(0, hop);
    const top = peakIndex(output);
    if (Math.abs(output[top]) > height) [lag, height] = [from + top, Math.abs(output[top])];
  }
  return lag;
}
