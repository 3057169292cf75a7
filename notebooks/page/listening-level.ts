import { energy, peak } from '../../dsp/samples.js';
import { perEar, type Stereo } from '../../dsp/stereo.js';

const BLOCK_S = 0.01;
/** A block's level is its RMS, or its peak over this if that is more. So one bound holds both. */
const CREST = 4;
/** The loudest block after the gain: −15 dBFS RMS, and peaks 3 dB down, which leaves room for resampling. */
const TOP_LEVEL = 10 ** (-15 / 20);
/** A clip more than 10 dB above the reference has no say in the gain, and is limited. */
const OUTLIER_RATIO = 10 ** (10 / 20);
/** Below this a clip counts as silent: the gain is at most 80 dB. */
const SILENT_LEVEL = TOP_LEVEL / 1e4;

export interface Leveled {
  gainDb: number;
  clips: { channels: Stereo; limited: boolean }[];
}

/** Infinite for a block with a sample that is not a number. */
function blockLevels(channels: Stereo, block: number): number[] {
  const levels: number[] = [];
  for (let start = 0; start < channels[0].length; start += block) {
    let level = 0;
    for (const channel of channels) {
      const samples = channel.subarray(start, start + block);
      level = Math.max(level, Math.sqrt(energy(samples) / block), peak(samples) / CREST);
    }
    levels.push(Number.isNaN(level) ? Infinity : level);
  }
  return levels;
}

/** Ramps between blocks, never above a block's own gain. Both ears get the same, to keep their difference. */
function applyGains(channels: Stereo, gains: readonly number[], block: number): Stereo {
  const edge = (b: number): number => Math.min(gains[b - 1] ?? Infinity, gains[b] ?? Infinity);
  return perEar((ear) => {
    const samples = channels[ear].slice();
    for (let b = 0, n = 0; n < samples.length; b++) {
      const [from, to] = [edge(b), edge(b + 1)];
      for (let k = 0; k < block && n < samples.length; k++, n++)
        samples[n] = Number.isFinite(samples[n]) ? samples[n] * (from + ((to - from) * k) / block) : 0;
    }
    return samples;
  });
}

/**
 * Brings clips to a safe level with one gain, so that their differences survive. The first audible clip is
 * the reference. A clip far louder than it, as from a diverged run, is held down to the loudest of the
 * others, and only where it exceeds that.
 */
export function levelForListening(clips: readonly { sampleRate: number; channels: Stereo }[]): Leveled {
  const blocks = clips.map(({ sampleRate }) => Math.ceil(sampleRate * BLOCK_S));
  const levels = clips.map(({ channels }, i) => blockLevels(channels, blocks[i]));
  const loudest = levels.map((list) => list.reduce((a, b) => Math.max(a, b), 0));
  const reference = loudest.find((level) => level > SILENT_LEVEL && level < Infinity) ?? SILENT_LEVEL;
  const ceiling = Math.max(reference, ...loudest.filter((level) => level <= reference * OUTLIER_RATIO));
  return {
    gainDb: 20 * Math.log10(TOP_LEVEL / ceiling),
    clips: clips.map(({ channels }, i) => {
      const gains = levels[i].map((level) => TOP_LEVEL / Math.max(ceiling, level));
      return { channels: applyGains(channels, gains, blocks[i]), limited: loudest[i] > ceiling };
    }),
  };
}
