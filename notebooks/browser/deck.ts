/** Short enough to feel instant, long enough not to click. */
const GLIDE_S = 0.008;

/**
 * Loops clips of one length. All of them run at once and only one is heard, so that a switch keeps the
 * position to the sample.
 */
export class Deck {
  private readonly master: GainNode;
  private readonly faders: GainNode[];
  private take?: { sources: AudioBufferSourceNode[]; envelope: GainNode; zeroS: number };

  private constructor(
    private readonly context: AudioContext,
    private readonly buffers: readonly AudioBuffer[],
  ) {
    this.master = new GainNode(context, { gain: 0 });
    this.master.connect(context.destination);
    this.faders = buffers.map(() => new GainNode(context, { gain: 0 }));
  }

  /** Browsers allow sound only after a click or a key press, so call this from one. */
  static async load(wavsBase64: readonly string[]): Promise<Deck> {
    const context = new AudioContext();
    const decode = (wav: string): Promise<AudioBuffer> =>
      context.decodeAudioData(Uint8Array.from(atob(wav), (byte) => byte.charCodeAt(0)).buffer);
    return new Deck(context, await Promise.all(wavsBase64.map(decode)));
  }

  get positionS(): number | undefined {
    return this.take && Math.max(0, this.context.currentTime - this.take.zeroS) % this.buffers[0].duration;
  }

  select(clip: number): void {
    this.faders.forEach((fader, i) => this.glide(fader, i === clip ? 1 : 0));
  }

  setVolume(db: number): void {
    this.glide(this.master, 10 ** (db / 20));
  }

  play(fromS: number): void {
    this.stop();
    void this.context.resume();
    // A start time still to come is the same for every source; "now" may pass between two of them.
    const startS = this.context.currentTime + 8 * GLIDE_S;
    const envelope = new GainNode(this.context, { gain: 0 });
    envelope.gain.setTargetAtTime(1, startS, GLIDE_S);
    envelope.connect(this.master);
    const sources = this.buffers.map((buffer, i) => {
      const source = new AudioBufferSourceNode(this.context, { buffer, loop: true });
      source.connect(this.faders[i]).connect(envelope);
      source.start(startS, fromS % buffer.duration);
      return source;
    });
    sources[0].addEventListener('ended', () => {
      for (const fader of this.faders) fader.disconnect(envelope);
      envelope.disconnect();
    });
    this.take = { sources, envelope, zeroS: startS - fromS };
  }

  stop(): void {
    if (!this.take) return;
    this.take.envelope.gain.cancelScheduledValues(this.context.currentTime);
    this.glide(this.take.envelope, 0);
    for (const source of this.take.sources) source.stop(this.context.currentTime + 8 * GLIDE_S);
    this.take = undefined;
  }

  /** Fades out, then frees the audio device. */
  close(): void {
    this.stop();
    setTimeout(() => void this.context.close(), 1000 * 16 * GLIDE_S);
  }

  private glide(node: GainNode, gain: number): void {
    node.gain.setTargetAtTime(gain, this.context.currentTime, GLIDE_S);
  }
}
