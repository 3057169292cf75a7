import { allocate, type Kernels } from './memory.js';

/** Share of the running sums that each block renews. */
const RENEWAL = 0.1;

/** A signal on its way through the lattice. */
interface Lane {
  /** History, then the block. */
  readonly line: Float32Array;
  readonly forward: Float32Array;
  readonly backward: Float32Array;
  /** The forward error where it is valid after the last stage. */
  readonly output: Float32Array;
}

/**
 * Passes playback and recording through one prediction-error filter, fitted to the playback, in blocks of one
 * length. It is Burg's lattice, which stays accurate when the bass is 70 dB above the treble.
 */
export class Whitener {
  private readonly kernels: Kernels;
  private readonly lanes: readonly Lane[];
  private readonly cross: Float64Array;
  private readonly power: Float64Array;
  private readonly filter: Float64Array;

  /**
   * The playback comes out with `history` earlier samples, whitened anew, so that one filter has made all of it.
   * The fit takes it to hold white noise of `floorPower`, and so does not raise bands that are weaker.
   */
  constructor(
    private readonly order: number,
    private readonly frames: number,
    history: number,
    private readonly floorPower: number,
  ) {
    const { kernels, arrays } = allocate(
      [history, history, history, 0, 0, 0].map((extra) => order + extra + frames),
    );
    this.kernels = kernels;
    this.lanes = [0, 3].map((first) => {
      const [line, forward, backward] = arrays.slice(first);
      return { line, forward, backward, output: forward.subarray(order) };
    });
    [this.cross, this.power, this.filter] = [0, 0, 1].map((extra) => new Float64Array(order + extra));
  }

  process(
    playback: Float32Array,
    recording: Float32Array,
    whitePlayback: Float32Array,
    whiteRecording: Float32Array,
  ): void {
    const { lanes, frames } = this;
    for (let k = 0; k < lanes.length; k++) {
      const { line, forward, backward } = lanes[k];
      line.copyWithin(0, frames).set(k === 0 ? playback : recording, line.length - frames);
      forward.set(line);
      backward.set(line);
    }
    this.filter.fill(0)[0] = 1;
    for (let stage = 1; stage <= this.order; stage++) {
      const reflection = this.reflection(stage);
      // Each stage pairs forward[n + stage] with backward[n], which delays the backward error without moving it.
      for (const { forward, backward } of lanes) {
        this.kernels.latticeStage(
          forward.byteOffset + 4 * stage,
          backward.byteOffset,
          forward.length - stage,
          reflection,
        );
      }
    }
    whitePlayback.set(lanes[0].output);
    whiteRecording.set(lanes[1].output);
  }

  private reflection(stage: number): number {
    const { kernels, filter, cross, power, frames } = this;
    const { forward, backward } = this.lanes[0];
    const f = forward.byteOffset + 4 * (forward.length - frames);
    const b = backward.byteOffset + 4 * (forward.length - frames - stage);
    let newCross = kernels.dot(f, b, 4 * frames) / frames;
    let newPower = (kernels.dot(f, f, 4 * frames) + kernels.dot(b, b, 4 * frames)) / (2 * frames);
    for (let i = 0; i < stage; i++) {
      newCross += this.floorPower * filter[i] * filter[stage - i];
      newPower += this.floorPower * filter[i] * filter[i];
    }
    cross[stage - 1] += RENEWAL * (newCross + 1e-60 - cross[stage - 1]);
    power[stage - 1] += RENEWAL * (newPower + 2e-60 - power[stage - 1]);
    const reflection = -cross[stage - 1] / power[stage - 1] || 0;
    for (let i = 0, j = stage; i <= j; i++, j--) {
      const low = filter[i];
      const high = filter[j];
      filter[i] = low + reflection * high;
      filter[j] = high + reflection * low;
    }
    return reflection;
  }
}
