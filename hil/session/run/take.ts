import type { Controller, Equalization } from '../../../dsp/controllers/controller.js';
import { add, copy } from '../../../dsp/samples.js';
import type { Signal } from '../../../dsp/signals/signal.js';
import { EARS, perEar, silence, type Pair, type Stereo } from '../../../dsp/stereo.js';
import { loop, type Sources } from '../../../sim/loop.js';
import type { Playable, Scene } from '../../../sim/scene/scene.js';
import type { Supervisor } from '../../../sim/supervisor.js';
import type { TakeHealth } from '../../card.js';
import type { CardPlant } from './card-plant.js';

/** The sources rise over this time, once the card's own fade-in is over. */
const PROGRAM_FADE_S = 0.02;

const SIGNALS = ['drive', 'inner', 'outer', 'drum', 'desired', 'dry', 'share'] as const;

/** What one take left, from the program's first sample. `share` is a hear-through's part of the drive. */
export interface Take extends Partial<Record<(typeof SIGNALS)[number], Stereo>> {
  drive: Stereo;
  inner: Stereo;
  outer: Stereo;
  /** Fewer than the scenario's if `error` ended it. */
  frames: number;
  /** An in-ear equalizer's designs, each from its frame on. */
  readonly designs: { frame: number; ears: Pair<Equalization | undefined> }[];
  health?: TakeHealth;
  error?: Error;
}

export interface Cues {
  /** Frames before the program starts: whole blocks that cover the card's fade-in, which a controller would take for a fault. */
  readonly leadFrames: number;
  /** Applied to every source. */
  readonly gain: number;
  /** For each real source, its loudspeaker. */
  readonly loudspeakers: readonly number[];
  /** Called for each block, with the frames of program so far. */
  readonly onFrames?: (frames: number) => void;
}

function eased(signal: Signal, { leadFrames, gain }: Cues, fadeFrames: number): Signal {
  let at = -leadFrames;
  return (block) => {
    if (at < 0) block.fill(0);
    else signal(block);
    for (let n = 0; n < block.length; n++) block[n] *= gain;
    for (let n = 0; at >= 0 && at + n < fadeFrames && n < block.length; n++)
      block[n] *= Math.sin((Math.PI * (at + n)) / (2 * fadeFrames)) ** 2;
    at += block.length;
  };
}

function sourcesOf({ scenario, virtual, real }: Scene, plant: CardPlant, cues: Cues): Sources {
  const ease = (signal: Signal): Signal => eased(signal, cues, PROGRAM_FADE_S * scenario.sampleRate);
  const program = virtual.map(({ start, startStereo }): Playable => ({
    start: () => ease(start()),
    startStereo: startStereo && (() => startStereo().map(ease) as unknown as Pair<Signal>),
  }));
  const part = new Float32Array(plant.blockSamples);
  const mixFor = (loudspeaker: number): Signal => {
    const signals = real.filter((_, k) => cues.loudspeakers[k] === loudspeaker).map(({ start }) => start());
    return ease((block) => {
      block.fill(0);
      for (const signal of signals) {
        signal(part);
        add(part, 0, block, 0, block.length);
      }
    });
  };
  return { program, loudspeakers: Array.from({ length: plant.loudspeakers }, (_, k) => mixFor(k)) };
}

/** Runs the loop on the card and keeps its signals, without judging them: that would spend the block's time. Without a supervisor the drivers are silent. */
export async function record(
  plant: CardPlant,
  scene: Scene,
  cues: Cues,
  supervisor?: Supervisor,
): Promise<Take> {
  const { totalFrames } = scene;
  const controller: Controller | undefined = supervisor?.controller;
  const take: Take = {
    drive: silence(totalFrames),
    inner: silence(totalFrames),
    outer: silence(totalFrames),
    frames: 0,
    designs: [],
  };
  const blocks$ = loop(
    plant,
    sourcesOf(scene, plant, cues),
    supervisor ?? { process: () => undefined },
    cues.leadFrames + totalFrames,
  );
  try {
    await blocks$.forEach(({ mics, drive, frames }) => {
      const { inner, outer, sources } = mics;
      const [drum, desired, share] = [
        plant.drum(),
        supervisor?.desired,
        controller?.hearThrough?.share.drive,
      ];
      const block = {
        drive,
        inner,
        outer,
        drum,
        desired,
        share,
        dry: controller?.equalization && sources.stereo,
      };
      const at = sources.start - cues.leadFrames;
      for (const name of SIGNALS) {
        const samples = block[name];
        if (!samples) continue;
        const kept = (take[name] ??= silence(totalFrames));
        if (at >= 0) for (const ear of EARS) copy(samples[ear], 0, kept[ear], at, frames);
      }
      const ears = controller?.equalization && perEar(controller.equalization);
      if (ears?.some((design, ear) => design !== take.designs.at(-1)?.ears[ear]))
        take.designs.push({ frame: at, ears });
      take.frames = Math.max(0, at + frames);
      cues.onFrames?.(take.frames);
    });
  } catch (error) {
    take.error = error as Error;
  }
  take.health = plant.health;
  return take;
}
