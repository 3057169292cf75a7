import type { TakeHealth } from '../card.js';
import { Safety } from '../safety.js';
import type { Courier } from './courier.js';
import { ABANDON, type StreamSettings } from './protocol.js';

/** A session that takes longer over one block has hung. A shorter delay is for the card to flag: it may have cost nothing. */
const PATIENCE_MS = 1000;
const CLIPPED = 0.999;

/** A take as the audio process plays it: each block goes to the session, and its answer through the safety stage. */
export class LiveTake {
  readonly safety: Safety;
  private readonly clipped = new Set<number>();
  private framesDone = 0;
  private dropouts = 0;
  private firstDropoutS?: number;

  constructor(
    private readonly settings: StreamSettings,
    private readonly courier: Courier,
    private readonly totalFrames: number,
  ) {
    this.safety = new Safety(settings);
    courier.outputs.tag[0] = 0;
  }

  /** Handles one interleaved block, whose `output` is silent so far. Returns the take's health once it is over. */
  step(
    input: Float32Array,
    output: Float32Array,
    flagged: boolean,
    streamFrames: number,
  ): TakeHealth | undefined {
    const { courier, safety, settings } = this;
    if (courier.isAway) return this.countDropout();
    // A flag is about the block before: the first is not this take's, and the one after the last is.
    if (flagged && this.framesDone > 0) this.countDropout();
    if (this.framesDone >= this.totalFrames || courier.outputs.tag[0] === ABANDON) return this.health();

    courier.inputs.tag[0] = streamFrames;
    courier.inputs.channels.forEach((samples, k) => {
      for (let n = 0; n < samples.length; n++) samples[n] = input[n * settings.inputs + k];
      if (samples.some((sample) => Math.abs(sample) >= CLIPPED)) this.clipped.add(k + 1);
    });
    if (courier.exchange(PATIENCE_MS)) safety.process(courier.outputs.channels, output);
    else {
      safety.mute(`one block took more than ${PATIENCE_MS / 1000} s to compute`);
      this.countDropout();
    }
    this.framesDone += settings.blockSamples;
    return undefined;
  }

  private countDropout(): undefined {
    this.dropouts++;
    this.firstDropoutS ??= this.framesDone / this.settings.sampleRate;
  }

  private health(): TakeHealth {
    return {
      framesDone: Math.min(this.framesDone, this.totalFrames),
      dropouts: this.dropouts,
      firstDropoutS: this.firstDropoutS,
      limitedSamples: this.safety.limitedSamples,
      clippedInputs: this.settings.usedInputs.filter((channel) => this.clipped.has(channel)),
      muted: this.safety.muted,
    };
  }
}
