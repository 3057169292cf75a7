import type { Filter, MovingPath } from '../../dsp/filter.js';
import { Convolver } from '../../dsp/kernels/convolver.js';
import { FadingConvolver } from '../../dsp/kernels/fading-convolver.js';
import { add, copy, energy } from '../../dsp/samples.js';
import type { Stereo } from '../../dsp/stereo.js';
import type { Field, Head } from '../../models/head.js';
import { PATH_NAMES, type PathName, type SourcePaths } from './scene.js';
import type { Trajectory } from './trajectory.js';

/** Between two key responses an ear's delay changes by 3 µs at most, so their cross-fade cannot comb. */
const KEY_STEP_DEG = 0.5;
const HOP_SAMPLES = { least: 8, most: 1024 };
/** The filters of one run are at most a block apart. */
const KEPT_KEYS = 160;

/** The head's responses along a trajectory, one every `hopSamples`. */
export interface Keys {
  readonly hopSamples: number;
  at(key: number): Field;
}

export function keysAlong(trajectory: Trajectory, head: Head, sampleRate: number): Keys {
  const wanted = Math.floor((KEY_STEP_DEG * sampleRate) / trajectory.fastestDegPerS);
  const hopSamples = Math.max(HOP_SAMPLES.least, Math.min(HOP_SAMPLES.most, wanted));
  const recent = new Map<string, Field>();
  return {
    hopSamples,
    at(key) {
      const direction = trajectory.at((key * hopSamples) / sampleRate);
      const name = `${direction.azimuthDeg} ${direction.elevationDeg}`;
      if (!recent.has(name)) recent.set(name, head(direction));
      if (recent.size > KEPT_KEYS) recent.delete(recent.keys().next().value!);
      return recent.get(name)!;
    },
  };
}

/** The changing response at the head, then the fixed filter from there on. */
class MovingFilter implements Filter {
  private readonly head: FadingConvolver;
  private readonly piece: Float32Array;
  private response: Float32Array;
  private key: number;
  private filled: number;

  constructor(
    private readonly responseAt: (key: number) => Float32Array,
    private readonly hopSamples: number,
    private readonly onward: Convolver,
    startSample: number,
  ) {
    this.key = Math.floor(startSample / hopSamples);
    this.response = responseAt(this.key);
    this.head = new FadingConvolver(this.response);
    this.piece = new Float32Array(hopSamples);
    this.filled = startSample % hopSamples;
    this.fadeToNextKey();
    this.head.process(this.piece, this.piece, this.filled);
  }

  addTo(input: Float32Array, output: Float32Array, frames: number): void {
    const { piece, hopSamples } = this;
    for (let at = 0; at < frames;) {
      const count = Math.min(frames - at, hopSamples - this.filled);
      copy(input, at, piece, 0, count);
      this.head.process(piece, piece, count);
      this.onward.process(piece, piece, count);
      add(piece, 0, output, at, count);
      at += count;
      this.filled = (this.filled + count) % hopSamples;
      if (this.filled === 0) this.fadeToNextKey();
    }
  }

  private fadeToNextKey(): void {
    const next = this.responseAt(++this.key);
    if (next !== this.response) this.head.fadeTo((this.response = next), this.hopSamples);
  }
}

/**
 * A moving source's paths. `onward` turns a field at the head into the paths, and is linear, so an impulse at each place
 * shows what follows from it. `reflections` are the room's, which do not move.
 */
export function movingPaths(
  keys: Keys,
  onward: (field: Field) => SourcePaths,
  reflections?: SourcePaths,
): SourcePaths['moving'] {
  const both = (value: number): Stereo => [Float32Array.of(value), Float32Array.of(value)];
  const from = {
    openEar: onward({ openEar: both(1), outer: both(0) }),
    outer: onward({ openEar: both(0), outer: both(1) }),
  };
  const pathOf =
    (name: PathName): MovingPath =>
    (ear, delaySamples, startSample) => {
      const place = energy(from.outer[name]![ear]) > 0 ? 'outer' : 'openEar';
      const rest = new Convolver(from[place][name]![ear], delaySamples);
      const direct = new MovingFilter((key) => keys.at(key)[place][ear], keys.hopSamples, rest, startSample);
      if (!reflections) return direct;
      const room = new Convolver(reflections[name]![ear], delaySamples);
      return {
        addTo(input, output, frames) {
          direct.addTo(input, output, frames);
          room.addTo(input, output, frames);
        },
      };
    };
  return Object.fromEntries(
    PATH_NAMES.filter((name) => from.outer[name]).map((name) => [name, pathOf(name)]),
  );
}
