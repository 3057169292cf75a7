import { InputError } from '../../formats/input-error.js';
import { openCard } from '../../hil/card.js';
import { playOnRig, rigStage } from '../../hil/listening.js';
import { readRig } from '../../hil/rig.js';
import type { Sound, Stage } from '../../sim/listening/sound.js';
import { EXIT } from '../command.js';
import { levelUnder } from '../hil/bench-options.js';
import { interruptible } from '../interrupt.js';

const DEFAULT_PEAK_DB = -26;

export interface RigPlayer {
  readonly play: (sound: Sound) => Promise<void>;
  readonly close: () => Promise<void>;
}

export interface ListeningRig {
  readonly stage: Stage;
  readonly warnings: readonly string[];
  /** The card then stays open until Ctrl-C. If the device stops, so does the command. */
  readonly open: () => Promise<RigPlayer>;
}

export async function listeningRig(path: string, levelDb?: number): Promise<ListeningRig> {
  const { rig, warnings } = await readRig(path);
  const peakDb = levelUnder(rig.maxLevelDb, levelDb ?? Math.min(DEFAULT_PEAK_DB, rig.maxLevelDb - 6));
  const open = async (): Promise<RigPlayer> => {
    const card = await openCard(rig);
    let [closing, playing] = [false, false];
    const close = (): Promise<void> => ((closing = true), card.close());
    const stopped = new Promise((resolve) => card.stopped.addEventListener('abort', resolve));
    void interruptible(stopped, close).then(() => {
      if (closing) return;
      console.error(`error: ${(card.stopped.reason as Error).message} The ratings so far are kept.`);
      process.exit(EXIT.unavailable);
    });
    const play = async (sound: Sound): Promise<void> => {
      if (playing) throw new InputError('A sound is still playing.');
      playing = true;
      const { muted, dropouts } = await playOnRig(card, rig, sound).finally(() => (playing = false));
      if (dropouts > 0) console.error('warning: The card flagged a dropout in the last sound.');
      if (!muted) return;
      // The reason names an output, which the listener must not learn.
      console.error(`warning: The rig was muted: ${muted.reason}.`);
      throw new InputError('The sound was cut short. Play it again.');
    };
    return { play, close };
  };
  return { stage: rigStage(rig, peakDb), warnings, open };
}
