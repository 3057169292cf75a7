import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Stereo } from '../../dsp/stereo.js';
import { wavHeader } from '../../formats/wav-writer.js';
import { writing } from './write-error.js';

const BUFFER_FRAMES = 16384;

/** Streams a stereo float WAV of known length to disk. `shownAs` names it in errors. */
export class WavSink {
  private readonly file: number;
  private readonly buffer = new Float32Array(2 * BUFFER_FRAMES);
  private filled = 0;

  constructor(
    path: string,
    private readonly shownAs: string,
    sampleRate: number,
    frames: number,
  ) {
    this.file = writing(shownAs, () => openSync(path, 'w'));
    this.append(wavHeader({ sampleRate, channels: 2, frames }, 'float32'));
  }

  write([left, right]: Stereo, frames: number): void {
    const { buffer } = this;
    for (let n = 0; n < frames;) {
      let at = this.filled;
      for (; n < frames && at < buffer.length; n++) {
        buffer[at++] = left[n];
        buffer[at++] = right[n];
      }
      this.filled = at;
      if (this.filled === buffer.length) this.flush();
    }
  }

  flush(): void {
    // The kernels work only on little-endian machines, where floats are already in WAV byte order.
    this.append(new Uint8Array(this.buffer.buffer, 0, 4 * this.filled));
    this.filled = 0;
  }

  /** Closes without flushing. */
  close(): void {
    closeSync(this.file);
  }

  private append(bytes: Uint8Array): void {
    writing(this.shownAs, () => writeFileSync(this.file, bytes));
  }
}
