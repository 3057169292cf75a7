import { dbToPower, powerToDb } from '../../dsp/decibels.js';
import { Random } from '../../dsp/random.js';
import { mean, meanPower } from '../../dsp/samples.js';
import { SIGNALS } from '../../dsp/signals/index.js';
import { looped, type Signal } from '../../dsp/signals/signal.js';
import { switched } from '../../dsp/signals/switched.js';
import { perEar } from '../../dsp/stereo.js';
import { switchOf } from '../scenario/event.js';
import type { Scenario } from '../scenario/schema.js';
import type { Inputs } from './inputs.js';
import type { Playable } from './scene.js';

const SWITCH_S = 0.005;

interface Playing {
  /** Names the random numbers. */
  readonly stream: string;
  /** Keep a stereo file's channels as well as their mix. */
  readonly stereo?: boolean;
  /** One of several unrelated signals that share the source's power. Each starts elsewhere in a file. */
  readonly part?: { readonly index: number; readonly count: number };
}

/** What the source at `index` plays, with the events that start and stop it. */
export async function playableOf(
  index: number,
  { stream, stereo: keepStereo = false, part = { index: 0, count: 1 } }: Playing,
  scenario: Scenario,
  inputs: Inputs,
): Promise<Playable> {
  const { seed, sampleRate, sources, events } = scenario;
  const { signal, levelDb } = sources[index];
  const switches = events
    .flatMap((event) => {
      const change = switchOf(event, sources);
      return change?.index === index ? [{ sample: Math.round(event.atS * sampleRate), on: change.on }] : [];
    })
    .sort((a, b) => a.sample - b.sample);
  const timed = (playing: Signal): Signal =>
    switches.length > 0 ? switched(playing, switches, Math.round(SWITCH_S * sampleRate)) : playing;

  if (typeof signal === 'string') {
    return {
      start: () =>
        timed(
          SIGNALS[signal](levelDb! - powerToDb(part.count), new Random(seed, `signal/${stream}`), sampleRate),
        ),
    };
  }
  const gainOf = (clips: readonly Float32Array[]): number => {
    const power = levelDb === undefined ? 1 : mean(clips.map(meanPower)) / dbToPower(levelDb);
    return power > 0 ? Math.sqrt(1 / power / part.count) : 0;
  };
  const { mono, stereo } = await inputs.signal(signal, ['sources', index, 'signal'], keepStereo);
  const [monoGain, stereoGain] = [gainOf([mono]), stereo && gainOf(stereo)];
  return {
    start: () => timed(looped(mono, monoGain, Math.floor((mono.length * part.index) / part.count))),
    startStereo: stereo && (() => perEar((ear) => timed(looped(stereo[ear], stereoGain)))),
  };
}
