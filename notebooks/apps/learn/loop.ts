import { EXCERPT_RATE } from '../../../dsp/descriptor/excerpt.js';

/** Short enough to feel instant, long enough not to click. */
const GLIDE_S = 0.015;

type Clip = readonly Float32Array<ArrayBuffer>[];

/**
 * Loops versions of one sound in step, and plays a mix of them. The shares of a mix add up to 1 and all glide
 * alike, so the mix never peaks above its loudest clip.
 */
export class Loop {
  private readonly context = new AudioContext({ sampleRate: EXCERPT_RATE });
  private readonly master = new GainNode(this.context, { gain: 0 });
  private buffers: AudioBuffer[] = [];
  private shares: readonly number[] = [];
  private voices: { source: AudioBufferSourceNode; fader: GainNode }[] = [];

  constructor() {
    this.master.connect(this.context.destination);
  }

  get playing(): boolean {
    return this.voices.length > 0;
  }

  async decode(wav: ArrayBuffer): Promise<Clip> {
    const buffer = await this.context.decodeAudioData(wav);
    return Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c));
  }

  /** Replaces the clips. If the old ones were playing, the new ones start from their beginning. */
  load(clips: readonly Clip[]): void {
    this.buffers = clips.map((channels) => {
      const buffer = this.context.createBuffer(channels.length, channels[0].length, EXCERPT_RATE);
      channels.forEach((samples, c) => buffer.copyToChannel(samples, c));
      return buffer;
    });
    if (this.playing) this.play();
  }

  /** A share for each clip. */
  mix(shares: readonly number[]): void {
    this.shares = shares;
    const now = this.context.currentTime;
    this.voices.forEach(({ fader }, i) => fader.gain.setTargetAtTime(shares[i] ?? 0, now, GLIDE_S));
  }

  setVolume(db: number): void {
    this.master.gain.setTargetAtTime(10 ** (db / 20), this.context.currentTime, GLIDE_S);
  }

  /** Browsers allow sound only after a click or a key press, so call this first from one. */
  play(): void {
    this.stop();
    void this.context.resume();
    // After the old clips have faded, and the same for every source.
    const startS = this.context.currentTime + 10 * GLIDE_S;
    this.voices = this.buffers.map((buffer) => {
      const source = new AudioBufferSourceNode(this.context, { buffer, loop: true });
      const fader = new GainNode(this.context, { gain: 0 });
      source.connect(fader).connect(this.master);
      source.addEventListener('ended', () => fader.disconnect());
      source.start(startS);
      return { source, fader };
    });
    this.mix(this.shares);
  }

  stop(): void {
    const now = this.context.currentTime;
    for (const { source, fader } of this.voices) {
      fader.gain.setTargetAtTime(0, now, GLIDE_S);
      source.stop(now + 10 * GLIDE_S);
    }
    this.voices = [];
  }
}
