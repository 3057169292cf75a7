// Plays what the server asks for, and posts the answers. The server holds all state.
import { BANDS, MAX_GAIN_DB } from '../../../dsp/descriptor/bands.js';
import { Excerpt } from '../../../dsp/descriptor/excerpt.js';
import { MIN_TO_FINISH, type SessionState, slug } from '../../../sim/descriptor/state.js';
import { one } from '../../browser/dom.js';
import { Loop } from './loop.js';
import { showResult, signed } from './result.js';

/** The word is rendered this far apart, and the slider mixes neighbours: within 0.25 dB of the curve's shape. */
const STEP_DB = 4;
const AMOUNTS_DB = Array.from(
  { length: (2 * MAX_GAIN_DB) / STEP_DB + 1 },
  (_, i) => i * STEP_DB - MAX_GAIN_DB,
);

const part = <T extends HTMLElement = HTMLElement>(id: string): T => one<T>(document, `#${id}`);
const [rating, amount, verdict, volume, original] = ['rating', 'amount', 'verdict', 'volume', 'original'].map(
  part<HTMLInputElement>,
);
const [play, next, finish] = ['play', 'next', 'finish'].map(part<HTMLButtonElement>);
const exportForm = part<HTMLFormElement>('export');
const format = one<HTMLSelectElement>(exportForm, 'select');

const loop = new Loop();
let excerpt: Excerpt;
let untouched: Float32Array<ArrayBuffer>[];
let state: SessionState;
/** Whether this trial's probe has been played. Until then it cannot be rated. */
let heard = false;
let busy = false;

async function request(path: string, body?: object): Promise<Response> {
  const response = await fetch(path, body && { method: 'POST', body: JSON.stringify(body) }).catch(() => {
    throw new Error(
      'The server does not answer. Earlier ratings are saved: run the same command again, and open the address it prints.',
    );
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

/** One action at a time, so that a double click cannot rate the next sound too. */
function act(action: () => Promise<void>): void {
  if (busy) return;
  busy = true;
  part('problem').textContent = '';
  action()
    .catch((error: Error) => {
      part('problem').textContent = error.message;
      part('problem').scrollIntoView({ block: 'nearest' });
    })
    .finally(() => (busy = false));
}

async function post(answer: object): Promise<SessionState> {
  return (await (await request('/answer', { id: state.id, ...answer })).json()) as SessionState;
}

/** Brings the sound and the readouts into line with the controls. The first clip is always the original. */
function refresh(): void {
  const nearness = (db: number): number => Math.max(0, 1 - Math.abs(db - amount.valueAsNumber) / STEP_DB);
  if (original.checked || !(state.probe ?? state.findings.weights)) loop.mix([1]);
  else loop.mix([0, ...(state.probe ? [1] : AMOUNTS_DB.map(nearness))]);
  loop.setVolume(volume.valueAsNumber);
  heard ||= loop.playing && !original.checked;
  play.textContent = loop.playing ? 'Stop' : 'Play';
  next.disabled = !heard;
  part('hint').textContent = heard
    ? 'Arrow keys move the slider, and Enter saves.'
    : 'Play the sound first. It starts quietly.';
  volume.nextElementSibling!.textContent = `${signed(volume.valueAsNumber, 0)} dB`;
  for (const slider of [rating, amount, verdict]) {
    const text =
      slider === amount ? `${signed(slider.valueAsNumber, 1)} dB` : signed(slider.valueAsNumber, 2);
    one(slider.parentElement!, 'output').textContent = text;
  }
  part('base').hidden = format.value !== 'target';
  part('rate').hidden = format.value === 'target';
  one(exportForm, 'button').textContent = `Download at ${signed(amount.valueAsNumber, 1)} dB`;
  part('judged').textContent = state.verdict === verdict.valueAsNumber ? 'Saved with your ratings.' : '';
}

function showTrial({ rated, most, findings: { certainty } }: SessionState): void {
  part('count').textContent = `Sound ${rated + 1} of at most ${most}`;
  part('certainty').textContent =
    certainty !== undefined && rated >= MIN_TO_FINISH ? `Certainty ${certainty.toFixed(2)}` : '';
  Object.assign(one(document, 'progress'), { max: most, value: rated });
  finish.hidden = rated < MIN_TO_FINISH;
}

function show(now: SessionState): void {
  state = now;
  const { probe, findings } = state;
  part('trial').hidden = !probe;
  part('result').hidden = Boolean(probe);
  const scaled = (db: number): number[] => findings.weights!.map((weight) => weight * db);
  const curves = probe ? [probe] : findings.weights ? AMOUNTS_DB.map(scaled) : [];
  loop.load([untouched, ...curves.map((gainsDb) => excerpt.through(Float64Array.from(gainsDb)))]);
  [heard, original.checked, rating.valueAsNumber, verdict.valueAsNumber] = [
    false,
    false,
    0,
    state.verdict ?? 0,
  ];
  if (probe) showTrial(state);
  else showResult(state);
  refresh();
  (probe ? (loop.playing ? rating : play) : part('headline')).focus();
}

async function download(): Promise<void> {
  const choices = Array.from(exportForm.querySelectorAll('select'), ({ name, value }) => [name, value]);
  const query = new URLSearchParams([...choices, ['amount', amount.value]]);
  const href = URL.createObjectURL(await (await request(`/export?${query}`)).blob());
  const name = slug(state.word) + format.selectedOptions[0].dataset.suffix;
  Object.assign(document.createElement('a'), { href, download: name }).click();
}

function onSubmit(form: HTMLFormElement, action: () => Promise<void>): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    act(action);
  });
}

function listen(): void {
  document.addEventListener('input', refresh);
  play.addEventListener('click', () => {
    if (loop.playing) loop.stop();
    else loop.play();
    refresh();
    if (loop.playing) (state.probe ? rating : amount).focus();
  });
  // A held key, or the second half of a double click, would rate a sound that nobody has heard.
  rating.form!.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    if (event.repeat || event.target === rating) event.preventDefault();
    if (!event.repeat && event.target === rating) next.click();
  });
  next.addEventListener('click', (event) => event.detail > 1 && event.preventDefault());
  onSubmit(rating.form!, async () =>
    show(await post({ trial: state.rated + 1, rating: rating.valueAsNumber })),
  );
  finish.addEventListener('click', () => act(async () => show(await post({ finished: true }))));
  part('more').addEventListener('click', () => act(async () => show(await post({ finished: false }))));
  onSubmit(exportForm, download);
  onSubmit(verdict.form!, async () => {
    const now = await post({ verdict: verdict.valueAsNumber });
    if (now.probe || now.rated !== state.rated) return show(now);
    state = now;
    refresh();
  });
}

act(async () => {
  excerpt = new Excerpt(await loop.decode(await (await request('/excerpt.wav')).arrayBuffer()));
  untouched = excerpt.through(new Float64Array(BANDS));
  const first = (await (await request('/state')).json()) as SessionState;
  play.disabled = false;
  show(first);
  listen();
});
