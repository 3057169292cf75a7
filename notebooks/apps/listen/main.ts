import type { Progress, Side } from '../../../sim/listening/trials.js';
import { all, one } from '../../browser/dom.js';
import { browserPlayer, playOnRig } from './player.js';
import { post } from './post.js';

const part = <T extends HTMLElement = HTMLElement>(selector: string): T => one<T>(document, selector);
const form = part<HTMLFormElement>('#trial');
const buttons = all(form, '.sound');
const volume = document.querySelector<HTMLInputElement>('#volume');
const play = volume ? browserPlayer(volume) : playOnRig;

let progress: Progress;
let playing: Side | undefined;
let busy = false;
const heard = new Set<Side>();

function showPlayback(): void {
  for (const button of buttons) {
    const side = button.dataset.side as Side;
    const state = side === playing ? 'playing' : heard.has(side) ? 'heard' : 'not heard yet';
    button.dataset.state = one(button, 'small').textContent = state;
    // Truly disabled, it would lose the keyboard's focus.
    button.ariaDisabled = String(!!playing);
  }
  part<HTMLFieldSetElement>('#questions').disabled = heard.size < 2;
  part<HTMLButtonElement>('#questions button').disabled = !!playing;
  part('#hint').textContent =
    heard.size < 2
      ? 'Hear both sounds to their end. The keys A and B also play them.'
      : 'Now answer, or play them again.';
}

async function advance(path: string, body: object): Promise<void> {
  progress = (await (await post(path, body)).json()) as Progress;
  const { listener, trial, trials, parts } = progress;
  const done = trial > trials;
  // So that a reload, or a restored tab, resumes.
  history.replaceState(null, '', `#${new URLSearchParams({ listener })}`);
  part('#welcome').hidden = true;
  part('#who').hidden = false;
  part('#done').hidden = !done;
  form.hidden = done;
  part('#who b').textContent = listener;
  part('#place').textContent = `Pair ${trial} of ${trials}`;
  part('#part').textContent = parts > 1 ? `Part ${progress.part} of ${parts}` : '';
  part<HTMLProgressElement>('progress').value = (trial - 1) / trials;
  for (const radio of all<HTMLInputElement>(form, '[type=radio]')) radio.checked = false;
  heard.clear();
  showPlayback();
  part(done ? '#done h2' : '#place').focus();
}

/** One thing at a time, so that sounds never overlap or outlast their trial. */
function attempt(work: () => Promise<void>): void {
  if (busy) return;
  busy = true;
  const problem = part('#problem');
  problem.textContent = '';
  work()
    .catch((error: Error) => {
      problem.textContent = error.message;
      problem.scrollIntoView({ block: 'nearest' });
    })
    .finally(() => (busy = false));
}

async function hear(side: Side): Promise<void> {
  playing = side;
  showPlayback();
  try {
    await play(progress, side);
    heard.add(side);
  } finally {
    playing = undefined;
    showPlayback();
  }
}

for (const button of buttons)
  button.addEventListener('click', () => attempt(() => hear(button.dataset.side as Side)));

document.addEventListener('keydown', ({ key, ctrlKey, metaKey, altKey }) => {
  if (form.hidden || ctrlKey || metaKey || altKey) return;
  buttons.find(({ dataset }) => dataset.side === key.toUpperCase())?.click();
});

part('#welcome').addEventListener('submit', (event) => {
  event.preventDefault();
  attempt(() => advance('/progress', { listener: part<HTMLInputElement>('#listener').value }));
});

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const { listener, trial } = progress;
  const answers = new FormData(form);
  const [similarity, position] = ['similarity', 'position'].map((name) => Number(answers.get(name)));
  attempt(() => advance('/rating', { listener, trial, choice: answers.get('choice'), similarity, position }));
});

const returning = new URLSearchParams(location.hash.slice(1)).get('listener');
if (returning) attempt(() => advance('/progress', { listener: returning }));
