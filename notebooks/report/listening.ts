import { type Content, html } from '../page/html.js';
import type { Clip } from '../page/player.js';
import type { RunView } from './view.js';
import { listText } from './wording.js';

/** What each clip is. */
export function listeningNote(runs: readonly RunView[]): Content {
  const equalizers = runs.filter(({ type }) => type === 'in-ear');
  const players = runs.filter((run) => !equalizers.includes(run) && run.targetDelaySamples !== undefined);
  const others = runs.filter((run) => !equalizers.includes(run) && !players.includes(run));
  return html`<p class="note">
    Use headphones, and switch while it plays.
    ${equalizers.length > 0 && 'An equalizer’s clip is the sound at the eardrums. Equalized to a flat target, it would match the program.'}
    ${players.length > 0 && 'A controller’s clip is what its driver alone put at the inner microphones.'}
    ${players.some(({ hearsThrough }) => hearsThrough) && 'What it passes through from the room has a clip of its own.'}
    ${others.length > 0 && `The clip of ${listText(others.map(({ id }) => id))} is all that is heard with the headset on.`}
  </p>`;
}

/** A clip labelled with a run's id takes that run's pen. */
export function pennedClips(clips: readonly Clip[], runs: readonly RunView[]): Clip[] {
  return clips.map((clip) => ({
    ...clip,
    pen: runs.find(({ id }) => [id, `${id}, real sound`].includes(clip.label))?.pen,
  }));
}
