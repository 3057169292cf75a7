import type { PlayerData } from '../page/player.js';
import { Deck } from './deck.js';
import { all, one } from './dom.js';

/** Connects the controls from page/player.ts to the sound. Returns what ends it for good. */
export function mountPlayer(form: HTMLElement, { startS, wavs }: PlayerData): () => void {
  const button = one(form, '[name=play]');
  const position = one<HTMLInputElement>(form, '[name=position]');
  const volume = one<HTMLInputElement>(form, '[name=volume]');
  const choices = all<HTMLInputElement>(form, '[name=clip]');
  let loading: Promise<Deck> | undefined;
  let deck: Deck | undefined;
  let seeking = false;
  let frame = 0;

  const label = (slider: HTMLInputElement, text: string): void => {
    one(form, `[data-shows=${slider.name}]`).textContent = text;
    slider.setAttribute('aria-valuetext', text);
  };
  const show = (): void => {
    const positionS = deck?.positionS;
    if (positionS !== undefined && !seeking) position.valueAsNumber = positionS;
    button.textContent = positionS === undefined ? 'Play' : 'Pause';
    label(position, `${(startS + position.valueAsNumber).toFixed(2)} s`);
    label(volume, `${volume.value} dB`);
    cancelAnimationFrame(frame);
    if (positionS !== undefined) frame = requestAnimationFrame(show);
  };
  const mix = (): void => {
    deck?.select(choices.findIndex(({ checked }) => checked));
    deck?.setVolume(volume.valueAsNumber);
    show();
  };
  const toggle = async (): Promise<void> => {
    deck = await (loading ??= Deck.load(wavs));
    if (deck.positionS === undefined) deck.play(position.valueAsNumber);
    else deck.stop();
    mix();
  };

  button.addEventListener('click', () => {
    toggle().catch((error: unknown) => {
      one(form, '.problem').textContent = `This browser could not play the sound. ${String(error)}`;
    });
  });
  position.addEventListener('input', () => (seeking = true));
  position.addEventListener('change', () => {
    if (deck?.positionS !== undefined) deck.play(position.valueAsNumber);
    seeking = false;
  });
  // A drag that ends where it began fires no change.
  position.addEventListener('pointerup', () => setTimeout(() => (seeking = false)));
  form.addEventListener('input', mix);
  form.addEventListener('submit', (event) => event.preventDefault());
  show();
  // A failure to load has been shown already.
  return () => void loading?.then((loaded) => loaded.close()).catch(() => {});
}
