import { MAX_GAIN_DB } from '../../../dsp/descriptor/bands.js';
import { TARGETS } from '../../../dsp/targets.js';
import { WORD_FORMATS } from '../../../sim/descriptor/export.js';
import { DEFAULT_AMOUNT_DB } from '../../../sim/descriptor/state.js';
import { appPage } from '../../page/app-page.js';
import { type Html, html } from '../../page/html.js';
import * as bundle from './bundle.generated.js';

const FORMAT_LABELS: Partial<Record<string, string>> = {
  apo: 'Equalizer APO',
  'graphic-eq': 'GraphicEQ (Wavelet)',
  camilladsp: 'CamillaDSP',
  pipewire: 'PipeWire',
  wav: 'Impulse response (WAV)',
  target: 'Target curve for in-ear',
};

function slider(id: string, question: string, ends: [string, string], max = 1, value = 0): Html {
  return html`<div class="scale">
    <label for="${id}">${question}</label>
    <input
      id="${id}"
      type="range"
      min="${-max}"
      max="${max}"
      step="${max === 1 ? 0.05 : 0.5}"
      value="${value}"
      autocomplete="off"
    />
    <div class="ends note">
      <span>${ends[0]}</span><output for="${id}" aria-hidden="true"></output><span>${ends[1]}</span>
    </div>
  </div>`;
}

export function learnPage({
  word,
  method,
  audioName,
}: {
  word: string;
  method: string;
  audioName: string;
}): string {
  const ends: [string, string] = ['Very opposite', `Very ${word}`];
  const body = html`<div class="player">
      <div class="transport">
        <button id="play" type="button" disabled>Play</button>
        <label
          >Volume
          <input id="volume" type="range" min="-40" max="0" value="-12" autocomplete="off" /><span></span
        ></label>
        <label class="original"
          ><input id="original" type="checkbox" autocomplete="off" /> Hear the original</label
        >
      </div>
    </div>
    <p id="problem" class="problem" role="alert"></p>
    <section id="trial" hidden>
      <form class="card">
        <div class="standing">
          <h2 id="count" aria-live="polite"></h2>
          <span id="certainty" class="note"></span>
        </div>
        <progress aria-labelledby="count"></progress>
        ${slider('rating', `How “${word}” is this sound?`, ends)}
        <div class="actions">
          <button id="next" class="primary">Save and next</button>
          <button id="finish" type="button">Finish now</button>
          <span id="hint" class="note"></span>
        </div>
      </form>
      <p class="note">
        Each sound is the same excerpt through a different equalizer curve, at the same RMS level. There is no
        right answer, and some come twice. Every rating is saved at once, so you can close this tab and come
        back.
      </p>
    </section>
    <section id="result" hidden>
      <div class="card">
        <h2 id="headline" tabindex="-1"></h2>
        <p id="advice" class="note"></p>
        <div class="learned">
          ${slider('amount', `Make it “${word}”`, ends, MAX_GAIN_DB, DEFAULT_AMOUNT_DB)}
        </div>
        <div class="actions"><button id="more" type="button">Rate more sounds</button></div>
      </div>
      <div id="curve" class="learned"></div>
      <dl id="figures" class="card learned"></dl>
      <form id="export" class="card learned">
        <h2>Export</h2>
        <div class="actions">
          <label
            >Format
            <select name="format">
              ${WORD_FORMATS.map(({ name, suffix }) => html`<option value="${name}" data-suffix="${suffix}">${FORMAT_LABELS[name] ?? name}</option>`)}
            </select></label
          >
          <label id="rate"
            >Sample rate
            <select name="sample-rate">
              ${[48000, 44100, 88200, 96000, 192000].map((hz) => html`<option value="${hz}">${hz / 1000} kHz</option>`)}
            </select></label
          >
          <label id="base" hidden
            >Added to
            <select name="target">
              ${Object.keys(TARGETS).map((name) => html`<option>${name}</option>`)}
            </select></label
          >
          <button class="primary">Download</button>
        </div>
      </form>
      <form id="judge" class="card learned">
        ${slider('verdict', 'How well did it learn what you meant?', ['Learned the opposite', 'Learned perfectly'])}
        <div class="actions"><button>Save</button><span id="judged" class="note" role="status"></span></div>
      </form>
    </section>`;
  return appPage({
    title: `What does “${word}” sound like?`,
    kicker: html`<span class="badge">Learn a word</span> ${audioName} · ${method}`,
    body,
    bundle,
  });
}
