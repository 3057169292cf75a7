import type { Card, OnBlock, TakeHealth } from '../card.js';
import { wiresOf, type Rig } from '../rig.js';
import type { AudioProcess } from './audio-process.js';
import { ABANDON, packet, type Packet, type StreamSettings } from './protocol.js';

function settingsOf(rig: Rig): StreamSettings {
  const { device, sampleRate, blockSamples, maxLevelDb } = rig;
  const wires = wiresOf(rig);
  const [usedInputs, usedOutputs] = [wires.inputs, wires.outputs].map((side) =>
    side.map(({ channel }) => channel).sort((a, b) => a - b),
  );
  const [inputs, outputs] = [usedInputs.at(-1)!, usedOutputs.at(-1)!];
  return { device, sampleRate, blockSamples, maxLevelDb, inputs, outputs, usedInputs, usedOutputs };
}

/** The session's side of the card: it answers each block that the audio process sends. */
export class CardLink implements Card {
  readonly sampleRate: number;
  readonly blockSamples: number;
  readonly stopped: AbortSignal;
  private readonly inputs: Packet;
  private readonly outputs: Packet;
  private received = 0;
  private take?: { readonly onBlock: OnBlock; frame: number; failure?: { error: unknown } };

  private constructor(
    readonly name: string,
    private readonly audio: AudioProcess,
    { sampleRate, blockSamples, inputs, outputs }: StreamSettings,
  ) {
    [this.sampleRate, this.blockSamples, this.stopped] = [sampleRate, blockSamples, audio.stopped];
    this.inputs = packet(inputs, blockSamples);
    this.outputs = packet(outputs, blockSamples);
    audio.inputs.on('data', (bytes: Uint8Array) => this.receive(bytes));
  }

  static async open(audio: AudioProcess, rig: Rig): Promise<Card> {
    try {
      const settings = settingsOf(rig);
      return new CardLink(await audio.ask({ type: 'open', settings }), audio, settings);
    } catch (error) {
      await audio.close();
      throw error;
    }
  }

  get streamFrames(): number {
    return this.inputs.tag[0];
  }

  async play(totalFrames: number, onBlock: OnBlock): Promise<TakeHealth> {
    if (this.take) throw new Error('The card plays one take at a time.');
    this.take = { onBlock, frame: 0 };
    try {
      const health = await this.audio.ask({ type: 'play', totalFrames });
      if (this.take.failure) throw this.take.failure.error;
      return health;
    } finally {
      this.take = undefined;
    }
  }

  close(): Promise<void> {
    return this.audio.close();
  }

  /** Only one block is ever under way, though it may come in pieces. */
  private receive(bytes: Uint8Array): void {
    const { inputs, outputs, take } = this;
    inputs.bytes.set(bytes, this.received);
    this.received = (this.received + bytes.length) % inputs.bytes.length;
    if (this.received > 0 || !take) return;

    outputs.bytes.fill(0);
    try {
      take.onBlock(inputs.channels, outputs.channels, take.frame);
    } catch (error) {
      take.failure = { error };
      outputs.bytes.fill(0);
      outputs.tag[0] = ABANDON;
    }
    take.frame += this.blockSamples;
    this.audio.outputs.write(outputs.bytes);
  }
}
