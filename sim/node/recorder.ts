import { join } from 'node:path';
import type { RunBlock } from '../meters/meter.js';
import type { ResultsFolder } from './results-folder.js';
import { WavSink } from './wav-sink.js';

export const RECORDED = ['drive', 'inner', 'outer', 'desired', 'drum'] as const;
/** The first three always exist, as stereo floats. */
export const LEAST_BYTES_PER_FRAME = 3 * 2 * 4;

/** Writes each run's signals to WAV files in a folder named by its id. Runs come one after another. */
export class Recorder {
  private sinks: { signal: (typeof RECORDED)[number]; sink: WavSink }[] = [];

  constructor(
    private readonly folder: ResultsFolder,
    private readonly sampleRate: number,
    private readonly totalFrames: number,
  ) {}

  add(id: string, block: RunBlock): void {
    if (block.start === 0) {
      for (const signal of RECORDED.filter((name) => block[name])) {
        const name = `${id}/${signal}.wav`;
        const sink = new WavSink(
          this.folder.stage(name),
          join(this.folder.path, name),
          this.sampleRate,
          this.totalFrames,
        );
        this.sinks.push({ signal, sink });
      }
    }
    for (const { signal, sink } of this.sinks) sink.write(block[signal]!, block.frames);
    if (block.start + block.frames < this.totalFrames) return;
    for (const { sink } of this.sinks) sink.flush();
    this.close();
  }

  close(): void {
    for (const { sink } of this.sinks.splice(0)) sink.close();
  }
}
