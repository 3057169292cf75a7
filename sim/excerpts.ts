import { EARS, silence, type Stereo } from '../dsp/stereo.js';
import type { RunBlock } from './meters/meter.js';

const EXCERPT_S = 6;

export interface Excerpt {
  readonly label: string;
  readonly sampleRate: number;
  readonly channels: Stereo;
}

/** Keeps the last seconds of each run for listening, beside the sound that it should have made. */
export class Excerpts {
  readonly startS: number;
  private readonly startSample: number;
  private readonly frames: number;
  private readonly references = new Map<string, Stereo>();
  private readonly runs = new Map<string, Stereo>();
  private copies: { from: (block: RunBlock) => Stereo; to: Stereo }[] = [];

  constructor(
    totalFrames: number,
    private readonly sampleRate: number,
  ) {
    this.frames = Math.min(totalFrames, EXCERPT_S * sampleRate);
    this.startSample = totalFrames - this.frames;
    this.startS = this.startSample / sampleRate;
  }

  add(id: string, block: RunBlock): void {
    if (block.start === 0) this.startRun(id, block);
    const at = block.start - this.startSample;
    for (const { from, to } of this.copies) {
      for (const ear of EARS) {
        const samples = from(block)[ear];
        for (let n = Math.max(0, -at); n < block.frames; n++) to[ear][at + n] = samples[n];
      }
    }
  }

  list(): Excerpt[] {
    return [...this.references, ...this.runs].map(([label, channels]) => ({
      label,
      sampleRate: this.sampleRate,
      channels,
    }));
  }

  private startRun(id: string, first: RunBlock): void {
    this.copies = [];
    const keep = (store: Map<string, Stereo>, label: string, from: (block: RunBlock) => Stereo): void => {
      if (store.has(label)) return;
      const to = silence(this.frames);
      store.set(label, to);
      this.copies.push({ from, to });
    };
    if (first.desired) keep(this.references, 'Desired', (block) => block.desired!);
    else if (first.dry) keep(this.references, 'Program', (block) => block.dry!);
    else if (first.openEar) keep(this.references, 'Open ear', (block) => block.openEar!);
    else keep(this.references, 'Outer microphone', (block) => block.outer);
    keep(this.runs, id, (block) => {
      if (block.desired) return block.reproduced;
      return (block.dry ? undefined : block.worn) ?? block.drum ?? block.inner;
    });
    if (!first.separated || !first.openEar) return;
    keep(this.references, 'Open ear', (block) => block.openEar!);
    keep(this.runs, `${id}, real sound`, (block) => block.worn!);
  }
}
