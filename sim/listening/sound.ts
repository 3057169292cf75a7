import { dbToGain } from '../../dsp/decibels.js';
import type { Direction } from '../../dsp/direction.js';
import { peak } from '../../dsp/samples.js';

/** What one output plays. Outputs 0 and 1 are the left and right driver, and the loudspeakers follow. */
export interface Feed {
  readonly output: number;
  readonly samples: Float32Array;
}

/** Feeds of one length. Those to the same output add up. */
export type Sound = readonly Feed[];

export interface SoundPair {
  readonly real: Sound;
  readonly virtual: Sound;
}

/** Where a test is heard. Without `outputAt` there are only headphones. */
export interface Stage {
  readonly sampleRate: number;
  readonly peakDb: number;
  readonly loudspeakers?: readonly Direction[];
  /** The loudspeaker in a direction. If there is none, throws an InputError that begins with `place`. */
  readonly outputAt?: (direction: Direction, place: string) => number;
}

const FADE_S = 0.02;
const ENVELOPE_S = 0.001;
const MAX_LAG_S = 0.5;

export const framesOf = (sound: Sound): number => sound[0].samples.length;
export const peakOf = (sound: Sound): number => Math.max(...sound.map(({ samples }) => peak(samples)));

export const mapSound = (sound: Sound, change: (samples: Float32Array) => Float32Array): Sound =>
  sound.map(({ output, samples }) => ({ output, samples: change(samples) }));

function mixed(sound: Sound): Sound {
  return [...new Set(sound.map(({ output }) => output))].map((output) => ({
    output,
    samples: sound
      .filter((feed) => feed.output === output)
      .map(({ samples }) => samples)
      .reduce((sum, samples) => sum.map((sample, n) => sample + samples[n])),
  }));
}

/** Less its mean, so that a correlation follows the shape and not the overlap. */
function envelope(sound: Sound, block: number): Float64Array {
  const levels = Float64Array.from({ length: Math.ceil(framesOf(sound) / block) }, (_, b) =>
    sound.reduce((sum, { samples }) => sum + peak(samples.subarray(b * block, (b + 1) * block)), 0),
  );
  const mean = levels.reduce((a, b) => a + b) / levels.length;
  return levels.map((level) => level - mean);
}

/** Drops the lead of the later recording, and cuts both to the shorter: timing would tell them apart. */
export function aligned({ real, virtual }: SoundPair, sampleRate: number): SoundPair {
  const block = Math.ceil(ENVELOPE_S * sampleRate);
  const [x, y] = [envelope(real, block), envelope(virtual, block)];
  const match = (lag: number): number => x.reduce((sum, level, b) => sum + level * (y[b + lag] ?? 0), 0);
  const reach = Math.min(MAX_LAG_S / ENVELOPE_S, x.length >> 1, y.length >> 1);
  let best = { lag: 0, match: match(0) };
  for (let lag = -reach; lag <= reach; lag++) {
    const here = match(lag);
    if (here > best.match) best = { lag, match: here };
  }
  const [realFrom, virtualFrom] = [Math.max(0, -best.lag * block), Math.max(0, best.lag * block)];
  const frames = Math.min(framesOf(real) - realFrom, framesOf(virtual) - virtualFrom);
  const cut = (sound: Sound, from: number): Sound =>
    mapSound(sound, (samples) => samples.slice(from, from + frames));
  return { real: cut(real, realFrom), virtual: cut(virtual, virtualFrom) };
}

/** Fades the ends, and applies the one gain that puts the highest peak of all at the stage's `peakDb`. */
export function leveled(
  sets: readonly (readonly SoundPair[])[],
  { sampleRate, peakDb }: Stage,
): SoundPair[][] {
  const mixes = sets.map((pairs) => pairs.map(({ real, virtual }) => [mixed(real), mixed(virtual)]));
  const gain = dbToGain(peakDb) / Math.max(...mixes.flat(2).map(peakOf));
  const fadeFrames = FADE_S * sampleRate;
  const finish = (samples: Float32Array): Float32Array =>
    samples.map(
      (sample, n) => sample * gain * Math.min(1, n / fadeFrames, (samples.length - 1 - n) / fadeFrames),
    );
  return mixes.map((pairs) =>
    pairs.map(([real, virtual]) => ({ real: mapSound(real, finish), virtual: mapSound(virtual, finish) })),
  );
}
