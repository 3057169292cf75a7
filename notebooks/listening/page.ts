import * as bundle from '../apps/listen/bundle.generated.js';
import { appPage } from '../page/app-page.js';
import { html, type Html } from '../page/html.js';

const option = (name: string, value: string | number, label = value): Html =>
  html`<label><input type="radio" name="${name}" value="${value}" required /><span>${label}</span></label>`;

function scale(name: string, question: string, lowest: string): Html {
  return html`<fieldset aria-describedby="${name}-ends">
    <legend>${question}</legend>
    <div class="options">${Array.from({ length: 11 }, (_, score) => option(name, score))}</div>
    <p class="note ends" id="${name}-ends"><span>0: ${lowest}</span> <span>10: the same</span></p>
  </fieldset>`;
}

/** The same markup for every test, listener and trial, so that it can give nothing away. */
export function listeningPage(onRig: boolean): string {
  const body = html`<form id="welcome" class="card">
      <p>
        You will hear pairs of sounds, A and B. Play each to its end, as often as you like, then answer three
        questions.
      </p>
      <p>
        ${onRig ? 'Keep the headset on and your head still.' : 'Wear headphones. The sound starts quietly: set a comfortable volume on the first pair, and leave it there.'}
      </p>
      <label for="listener">Your name or code</label>
      <div class="row">
        <input id="listener" type="text" maxlength="60" autocomplete="off" required autofocus />
        <button class="primary">Start</button>
      </div>
      <p class="note">Each answer is saved at once. To continue later, give the same name.</p>
    </form>
    <form id="trial" class="card" hidden>
      <div class="ends">
        <h2 id="place" tabindex="-1"></h2>
        <span id="part" class="note"></span>
      </div>
      <progress aria-label="Pairs rated"></progress>
      <div class="row">
        ${['A', 'B'].map(
          (side) =>
            html`<button type="button" class="sound" data-side="${side}" aria-keyshortcuts="${side}">
              Play ${side} <small></small>
            </button>`,
        )}
      </div>
      ${!onRig && html`<label class="row note">Volume <input id="volume" type="range" min="-40" max="0" value="-18" /></label>`}
      <p id="hint" class="note" role="status"></p>
      <fieldset id="questions" disabled>
        <fieldset>
          <legend>Which sound is real, coming from a loudspeaker?</legend>
          <div class="options">
            ${option('choice', 'A')}${option('choice', 'B')}${option('choice', 'both', 'Both')}
          </div>
        </fieldset>
        ${scale('similarity', 'How similar are the two sounds?', 'completely different')}
        ${scale('position', 'How close are their positions in space?', 'very different')}
        <button class="primary">Save and continue</button>
      </fieldset>
    </form>
    <div id="done" class="card" hidden>
      <h2 tabindex="-1">Thank you</h2>
      <p>That was the last pair. All your answers are saved.</p>
    </div>
    <p id="problem" class="problem" role="alert"></p>
    <p id="who" class="note" hidden>Listening as <b></b>. <a href="/">Change listener</a></p>`;
  return appPage({ title: 'Which sound is real?', kicker: 'Listening test', body, bundle });
}
