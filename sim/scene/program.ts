import { dbToPower } from '../../dsp/decibels.js';
import { Random } from '../../dsp/random.js';
import { mean, meanPower } from '../../dsp/samples.js';
import { SIGNALS } from '../../dsp/signals/index.js';
import { looped } from '../../dsp/signals/signal.js';
import { perEar } from '../../dsp/stereo.js';
import type { KeyPath } from '../../formats/config/read.js';
import type { Scenario } from '../scenario/schema.js';
import type { Source } from '../scenario/source.js';
import type { Inputs } from './inputs.js';
import type { Playable } from './scene.js';

/** What a source plays. `stream` names its random numbers; `dry` keeps a stereo file's channels as well as their mix. */
export async function playableOf(
  { signal, levelDb }: Source,
  { stream, at, dry }: { stream: string; at: KeyPath; dry: boolean },
  { seed, sampleRate }: Scenario,
  inputs: Inputs,
): Promise<Playable> {
  if (typeof signal === 'string') {
    return { start: () => SIGNALS[signal](levelDb!, new Random(seed, `signal/${stream}`), sampleRate) };
  }
  const gainOf = (clips: readonly Float32Array[]): number => {
    if (levelDb === undefined) return 1;
    const power = mean(clips.map(meanPower));
    return power > 0 ? Math.sqrt(dbToPower(levelDb) / power) : 0;
  };
  const { mono, stereo } = await inputs.signal(signal, [...at, 'signal'], dry);
  const [monoGain, stereoGain] = [gainOf([mono]), stereo && gainOf(stereo)];
  return {
    start: () => looped(mono, monoGain),
    startStereo: stereo && (() => perEar((ear) => looped(stereo[ear], stereoGain))),
  };
}
