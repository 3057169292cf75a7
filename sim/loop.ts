import { defer, map, Subject, type Observable } from 'rxjs';
import type { Controller } from '../dsp/controllers/controller.js';
import { add } from '../dsp/samples.js';
import type { Signal } from '../dsp/signals/signal.js';
import { EARS, silence, type Stereo } from '../dsp/stereo.js';
import type { MicBlock, Plant, SourceBlock } from './plant.js';
import type { Playable } from './scene/scene.js';

export interface Sources {
  readonly program: readonly Playable[];
  /** By loudspeaker; a gap is silent. */
  readonly loudspeakers: readonly (Signal | undefined)[];
}

export interface LoopBlock {
  readonly mics: MicBlock;
  /** As written, before the latency. */
  readonly drive: Stereo;
  /** How many frames belong to the run: the last block may reach past its end. */
  frames: number;
}

function sourceBlocks(
  plant: Plant,
  { program, loudspeakers }: Sources,
  totalFrames: number,
): Observable<SourceBlock> {
  const frames = plant.blockSamples;
  const blocks = (length: number): Float32Array[] => Array.from({ length }, () => new Float32Array(frames));
  const block: SourceBlock = {
    start: 0,
    frames,
    program: blocks(program.length),
    stereo: silence(frames),
    loudspeakers: blocks(plant.loudspeakers),
  };
  const players = program.map(({ start, startStereo }) => ({ mono: start(), stereo: startStereo?.() }));
  const side = new Float32Array(frames);
  return plant.clock(totalFrames).pipe(
    map((start) => {
      block.start = start;
      for (const ear of EARS) block.stereo[ear].fill(0);
      players.forEach(({ mono, stereo }, s) => {
        mono(block.program[s]);
        for (const ear of EARS) {
          stereo?.[ear](side);
          add(stereo ? side : block.program[s], 0, block.stereo[ear], 0, frames);
        }
      });
      for (let s = 0; s < loudspeakers.length; s++) loudspeakers[s]?.(block.loudspeakers[s]);
      return block;
    }),
  );
}

/** Closes the loop: sources to plant, microphones to controller, and its drive back to the plant. */
export function loop(
  plant: Plant,
  sources: Sources,
  controller: Controller,
  totalFrames: number,
): Observable<LoopBlock> {
  return defer(() => {
    const drive$ = new Subject<Stereo>();
    const drive = silence(plant.blockSamples);
    return sourceBlocks(plant, sources, totalFrames).pipe(
      plant.respond(drive$),
      map((mics) => {
        const { start, frames, program, stereo } = mics.sources;
        // A new object, so that the controller cannot reach the truth through it.
        controller.process({ frames, inner: mics.inner, outer: mics.outer, program, stereo }, drive);
        drive$.next(drive);
        return { mics, drive, frames: Math.min(frames, totalFrames - start) };
      }),
    );
  });
}
