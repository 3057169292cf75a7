import { DelayLine } from '../delay-line.js';
import { Convolver } from '../kernels/convolver.js';

/**
 * Predicts what the controller's own drive puts at a microphone: ĥ ∗ u, latency included.
 * Blocks are at most one latency long, so each block's echo is known before its drive is.
 */
export class DriveEcho {
  private readonly path: Convolver;
  private readonly latency: DelayLine;
  private readonly block: Float32Array;

  constructor(response: Float32Array, latencySamples: number, maxFrames: number) {
    this.path = new Convolver(response);
    this.latency = new DelayLine(latencySamples, maxFrames);
    this.block = new Float32Array(maxFrames);
  }

  /** Writes the microphone signal less the echo to `rest`. Call once a block, before `play`. */
  removeFrom(microphone: Float32Array, rest: Float32Array, frames: number): void {
    const { block } = this;
    this.latency.read(block, frames);
    for (let n = 0; n < frames; n++) rest[n] = microphone[n] - block[n];
  }

  play(drive: Float32Array, frames: number): void {
    this.path.process(drive, this.block, frames);
    this.latency.write(this.block, frames);
  }
}
