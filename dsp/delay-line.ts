/** A queue of samples that starts out holding `delaySamples` zeros. */
export class DelayLine {
  private readonly ring: Float32Array;
  private readAt = 0;
  private writeAt: number;

  constructor(delaySamples: number, maxFrames: number) {
    this.ring = new Float32Array(delaySamples + maxFrames);
    this.writeAt = delaySamples;
  }

  write(input: Float32Array, frames: number): void {
    const { ring } = this;
    let at = this.writeAt;
    for (let n = 0; n < frames; n++) {
      ring[at] = input[n];
      if (++at === ring.length) at = 0;
    }
    this.writeAt = at;
  }

  /** May come before the block's `write`, as long as `frames` is at most the delay. */
  read(output: Float32Array, frames: number): void {
    const { ring } = this;
    let at = this.readAt;
    for (let n = 0; n < frames; n++) {
      output[n] = ring[at];
      if (++at === ring.length) at = 0;
    }
    this.readAt = at;
  }
}
