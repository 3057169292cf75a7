import { Random } from '../../dsp/random.js';
import { resampleSignal } from '../../dsp/resample.js';
import { SIGNALS } from '../../dsp/signals/index.js';
import type { Signal } from '../../dsp/signals/signal.js';
import { EARS, silence } from '../../dsp/stereo.js';
import { InputError } from '../../formats/input-error.js';
import { DEFAULT_LEVEL_DB } from '../scenario/source.js';
import type { Scene, SceneSource } from '../scene/scene.js';
import { simulate } from '../simulate.js';
import { mapSound, type Feed, type SoundPair, type Stage } from './sound.js';

export interface Training {
  readonly trainS: number;
  readonly trainWithReal: boolean;
}

/** Beyond the room's reverberation, for the training noise to die away. */
const PAUSE_S = 0.2;

function take(signal: Signal, frames: number): Float32Array {
  const samples = new Float32Array(frames);
  signal(samples);
  return samples;
}

/** The source after `lead`, and then from its own beginning. */
function after(lead: Float32Array, source: SceneSource): SceneSource {
  const start = (): Signal => {
    const signal = source.start();
    let at = 0;
    return (block) => {
      const part = lead.subarray(at, (at += block.length));
      block.set(part);
      if (part.length < block.length) signal(block.subarray(part.length));
    };
  };
  return { ...source, start };
}

/** As in the paper, the controller learns from white noise before anyone listens. */
function trained(scene: Scene, { trainS, trainWithReal }: Training): Scene {
  const { sampleRate, seed, room, latencySamples, durationS } = scene.scenario;
  const pauseS = PAUSE_S + (room && 'rt60S' in room ? room.rt60S : 1);
  const leadFrames = Math.round((trainS + pauseS) * sampleRate) + latencySamples;
  const lead = (signal?: Signal): Float32Array => {
    const samples = new Float32Array(leadFrames);
    signal?.(samples.subarray(0, Math.round(trainS * sampleRate)));
    return samples;
  };
  const noise = (k: number): Signal => SIGNALS.white(DEFAULT_LEVEL_DB, new Random(seed, `training/${k}`));
  return {
    ...scene,
    scenario: { ...scene.scenario, durationS: durationS + leadFrames / sampleRate },
    totalFrames: leadFrames + scene.totalFrames,
    virtual: scene.virtual.map((source, k) => after(lead(noise(k)), source)),
    real: scene.real.map((source) => after(lead(trainWithReal ? source.start() : undefined), source)),
  };
}

/** The dry signals of the sources with one role, each at the loudspeaker in its direction. */
function loudspeakerFeeds(
  scene: Scene,
  role: 'real' | 'virtual',
  { outputAt }: Stage,
  place: string,
): Feed[] {
  return scene.scenario.sources
    .filter((source) => source.role === role)
    .map(({ azimuthDeg, elevationDeg = 0, diffuse, toInner }, k) => {
      if (toInner && azimuthDeg === undefined)
        throw new InputError(
          `${place}: measured paths do not say which loudspeaker to use. Give the source its azimuthDeg.`,
        );
      if (diffuse)
        throw new InputError(`${place}: no loudspeaker can play a diffuse source. Give it a direction.`);
      const output = outputAt!({ azimuthDeg: azimuthDeg ?? 0, elevationDeg }, place);
      return { output, samples: take(scene[role][k].start(), scene.totalFrames) };
    });
}

/**
 * On headphones, both sounds are the pressure at the inner microphones, on one clock and with the same real sources
 * and noise: only the virtual sources differ, as desired or as reproduced. On a rig, loudspeakers play the dry
 * sources, and the drivers play the controller's drive. `place` is for messages.
 */
export async function simulatedPair(
  scene: Scene,
  training: Training,
  stage: Stage,
  place: string,
): Promise<SoundPair> {
  const { totalFrames, scenario } = scene;
  const moves = [...scene.virtual, ...scene.real].some(({ stages }) => stages.some(({ moving }) => moving));
  if (moves || scene.seatings.length > 1)
    throw new InputError(
      `${place}: a stimulus needs a still scene. Remove the scenario's movement and reseats.`,
    );
  const [room, talkers] = (['real', 'virtual'] as const).map((role) =>
    stage.outputAt ? loudspeakerFeeds(scene, role, stage, place) : [],
  );

  const whole = trained(scene, training);
  const [real, virtual] = [silence(whole.totalFrames), silence(whole.totalFrames)];
  let hasTarget = false;
  const { result } = await simulate(whole, {
    onBlock(_, { start, frames, inner, reproduced, desired, drive }) {
      if (!desired) return;
      hasTarget = true;
      for (const ear of EARS) {
        for (let n = 0; n < frames; n++) {
          real[ear][start + n] = inner[ear][n] - reproduced[ear][n] + desired[ear][n];
          virtual[ear][start + n] = (stage.outputAt ? drive : inner)[ear][n];
        }
      }
    },
  });
  const [{ id, status }] = result.runs;
  if (status !== 'ok')
    throw new InputError(`${place}: the run of ${id} is ${status}, so it is not fit to hear.`);
  if (!hasTarget)
    throw new InputError(
      `${place}: ${id} places no virtual source here. Use a virtual source, and a controller such as hybrid.`,
    );

  const ears = (sound: typeof real): Feed[] =>
    sound.map((samples, output) => ({ output, samples: samples.slice(-totalFrames) }));
  const atRate = (feeds: Feed[]): SoundPair['real'] =>
    mapSound(feeds, (samples) => resampleSignal(samples, scenario.sampleRate, stage.sampleRate));
  return {
    real: atRate(stage.outputAt ? [...room, ...talkers] : ears(real)),
    virtual: atRate([...room, ...ears(virtual)]),
  };
}
