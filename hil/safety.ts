import { dbToGain } from '../dsp/decibels.js';

/** Every take rises over this time. A measurement leads with as much silence. */
export const FADE_IN_S = 0.05;

/** A howl is this share of an output's samples over the ceiling, in each of so many windows in a row. */
const HOWL = { share: 0.05, windowS: 0.05, windows: 5 };
/** A signal that was scaled to the ceiling may round to just above it. It is held, but not counted. */
const ROUNDING = 1 + 1e-6;

export interface SafetySettings {
  readonly sampleRate: number;
  readonly maxLevelDb: number;
  /** Card channels, from 1. All others stay silent. */
  readonly usedOutputs: readonly number[];
}

/** The last stage before the card, for one take: fade-in, ceiling and mute. Otherwise it changes no bit. */
export class Safety {
  limitedSamples = 0;
  muted?: { atS: number; reason: string };
  private readonly ceiling: number;
  private readonly howls: { over: number; windows: number }[];
  private frame = 0;

  constructor(private readonly settings: SafetySettings) {
    const gain = dbToGain(settings.maxLevelDb);
    // The nearest float32 may lie above the ceiling.
    this.ceiling = Math.fround(gain) <= gain ? Math.fround(gain) : Math.fround(gain * (1 - 2 ** -24));
    this.howls = settings.usedOutputs.map(() => ({ over: 0, windows: 0 }));
  }

  /** Silences the rest of the take, from the block that is next or under way. */
  mute(reason: string): void {
    this.muted ??= { atS: this.frame / this.settings.sampleRate, reason };
  }

  /** Turns one block for each channel into the card's interleaved block. */
  process(outputs: readonly Float32Array[], interleaved: Float32Array): void {
    interleaved.fill(0);
    for (let k = 0; k < this.howls.length && !this.muted; k++) this.pass(k, outputs, interleaved);
    if (this.muted) interleaved.fill(0);
    this.frame += outputs[0].length;
  }

  private pass(k: number, outputs: readonly Float32Array[], interleaved: Float32Array): void {
    const { ceiling, settings } = this;
    const [channel, howl] = [settings.usedOutputs[k], this.howls[k]];
    const samples = outputs[channel - 1];
    const fadeFrames = FADE_IN_S * settings.sampleRate;
    const windowFrames = Math.round(HOWL.windowS * settings.sampleRate);
    for (let n = 0, frame = this.frame; n < samples.length; n++, frame++) {
      if (!Number.isFinite(samples[n])) return this.mute(`output ${channel} was sent NaN or infinity`);
      if (Math.abs(samples[n]) > ceiling * ROUNDING) {
        this.limitedSamples++;
        howl.over++;
      }
      // Faded after the ceiling, so that even a huge signal starts softly.
      const fade = frame < fadeFrames ? Math.sin((Math.PI * frame) / (2 * fadeFrames)) ** 2 : 1;
      interleaved[n * outputs.length + channel - 1] =
        fade * Math.max(-ceiling, Math.min(ceiling, samples[n]));

      if ((frame + 1) % windowFrames > 0) continue;
      howl.windows = howl.over >= HOWL.share * windowFrames ? howl.windows + 1 : 0;
      howl.over = 0;
      if (howl.windows >= HOWL.windows) {
        return this.mute(`output ${channel} stayed at the ceiling: a howl, or far too loud a signal`);
      }
    }
  }
}
