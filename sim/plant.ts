import type { Observable, OperatorFunction } from 'rxjs';
import type { Stereo } from '../dsp/stereo.js';

/** Streams reuse one block object and its arrays: a subscriber that keeps samples must copy them. */
export interface SourceBlock {
  /** Sample number of the block's first frame. */
  start: number;
  readonly frames: number;
  /** The dry signal of each virtual source. */
  readonly program: readonly Float32Array[];
  /** Their mix, with stereo files as they are. */
  readonly stereo: Stereo;
  /** What each of the plant's loudspeakers plays. */
  readonly loudspeakers: readonly Float32Array[];
}

/** What only a simulation can know. It goes to the metrics, never to a controller. */
export interface Truth {
  /** What the driver alone put at the inner microphone. */
  readonly reproduced: Stereo;

  /** The real sources as they would be without the headset, and all that sounds at the same place with it on. */
  readonly openEar?: Stereo;
  readonly worn?: Stereo;
  readonly drum?: Stereo;
}

export interface MicBlock {
  readonly sources: SourceBlock;
  readonly inner: Stereo;
  readonly outer: Stereo;
  readonly truth?: Truth;
}

/** Turns drive blocks into microphone blocks. */
export interface Plant {
  readonly sampleRate: number;
  readonly latencySamples: number;
  /** At most `latencySamples`, so that no microphone block depends on the drive block that answers it. */
  readonly blockSamples: number;
  readonly loudspeakers: number;
  /** Emits the first sample number of each block, until `totalFrames` are covered. */
  clock(totalFrames: number): Observable<number>;
  /** For each microphone block that it emits, `drive$` must emit one block at once. */
  respond(drive$: Observable<Stereo>): OperatorFunction<SourceBlock, MicBlock>;
}
