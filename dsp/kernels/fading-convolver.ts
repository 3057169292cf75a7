import { Convolver } from './convolver.js';

const PIECE = 256;

/** A convolver whose response can be replaced while it runs, by a linear cross-fade of the two outputs. */
export class FadingConvolver {
  private current: Convolver;
  private previous: Convolver;
  private readonly piece = new Float32Array(PIECE);
  private readonly now = new Float32Array(PIECE);
  private readonly before = new Float32Array(PIECE);
  private fadeSamples = 1;
  private remaining = 0;

  /** Later responses may be as long as the first. */
  constructor(response: ArrayLike<number>) {
    this.current = new Convolver(response);
    this.previous = new Convolver(response);
  }

  /** The last fade must be over. */
  fadeTo(response: ArrayLike<number>, samples: number): void {
    const next = this.previous;
    this.previous = this.current;
    this.current = next;
    next.setResponse(response);
    this.fadeSamples = this.remaining = samples;
  }

  /** `output` may be `input` itself. */
  process(input: Float32Array, output: Float32Array, frames: number): void {
    const { piece, now, before } = this;
    for (let at = 0; at < frames; at += PIECE) {
      const count = Math.min(PIECE, frames - at);
      for (let n = 0; n < count; n++) piece[n] = input[at + n];
      this.current.process(piece, now, count);
      const fading = Math.min(count, this.remaining);
      if (fading > 0) this.previous.process(piece, before, count);
      else this.previous.listen(piece, count);
      for (let n = 0; n < fading; n++)
        now[n] += ((this.remaining - n) / this.fadeSamples) * (before[n] - now[n]);
      this.remaining -= fading;
      for (let n = 0; n < count; n++) output[at + n] = now[n];
    }
  }
}
