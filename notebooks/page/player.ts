import { perEar, type Stereo } from '../../dsp/stereo.js';
import { encodeWav } from '../../formats/wav-writer.js';
import { embedJson, type Html, html } from './html.js';
import { levelForListening } from './listening-level.js';
import { type Pen, swatch } from './pen.js';

export interface Clip {
  label: string;
  sampleRate: number;
  channels: Stereo;
  pen?: Pen;
}

/** What browser/player.ts is given. */
export interface PlayerData {
  startS: number;
  durationS: number;
  /** A 16-bit WAV file in base 64 for each clip. */
  wavs: string[];
}

const START_VOLUME_DB = -15;
const FADE_S = 0.005;
/** Two 16-bit samples, in base 64. */
const BYTES_PER_FRAME = (4 * 4) / 3;
/** Room for the controls, and for each clip's button and WAV header. */
const MARKUP_BYTES = 4000;
const CLIP_MARKUP_BYTES = 1000;

const DIGITS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');

/** `btoa` wants a string, which takes ten times as long to make; `Buffer` is not in browsers. */
function base64(bytes: Uint8Array): string {
  const whole = bytes.length - (bytes.length % 3);
  const text = new Uint8Array((4 * whole) / 3);
  for (let i = 0, at = 0; i < whole; i += 3) {
    const bits = (bytes[i] << 16) | (bytes[i + 1] << 8) | bytes[i + 2];
    for (let shift = 18; shift >= 0; shift -= 6) text[at++] = DIGITS[(bits >> shift) & 63];
  }
  return new TextDecoder().decode(text) + btoa(String.fromCharCode(...bytes.subarray(whole)));
}

/** In place, so that the loop does not click. */
function fadeEnds(channel: Float32Array, frames: number): void {
  for (let n = 0; n < Math.min(frames, channel.length); n++) {
    channel[n] *= n / frames;
    channel[channel.length - 1 - n] *= n / frames;
  }
}

function affordableS(clips: readonly Clip[], maxBytes: number): number {
  let bytes = maxBytes - MARKUP_BYTES;
  let bytesPerS = 0;
  for (const { label, sampleRate } of clips) {
    bytes -= CLIP_MARKUP_BYTES + 6 * label.length;
    bytesPerS += sampleRate * BYTES_PER_FRAME;
  }
  return Math.floor((100 * bytes) / bytesPerS) / 100;
}

/**
 * Plays clips that share a clock, and switches between them in place. `startS` is their first sample's time.
 * To stay within `maxBytes` it drops their beginning, where an adaptive filter has learned least.
 */
export function player(clips: readonly Clip[], startS: number, maxBytes: number): Html {
  const wholeS = Math.min(...clips.map(({ channels, sampleRate }) => channels[0].length / sampleRate));
  const durationS = Math.min(wholeS, affordableS(clips, maxBytes));
  if (durationS <= 0) return html`<p class="note">No sound is included in this page.</p>`;

  const excerpts = clips.map(({ sampleRate, channels }) => {
    const end = Math.round(wholeS * sampleRate);
    const start = end - Math.round(durationS * sampleRate);
    return { sampleRate, channels: perEar((ear) => channels[ear].subarray(start, end)) };
  });
  const leveled = levelForListening(excerpts);
  const wavs = leveled.clips.map(({ channels }, i) => {
    const { sampleRate } = clips[i];
    for (const channel of channels) fadeEnds(channel, Math.round(FADE_S * sampleRate));
    return base64(encodeWav({ sampleRate, channels: [...channels] }, 'pcm16'));
  });
  const data: PlayerData = { startS: startS + wholeS - durationS, durationS, wavs };

  const choices = clips.map(({ label, pen }, i) => {
    const silent = excerpts[i].channels.every((channel) => channel.every((sample) => sample === 0));
    return html`<label>
      <input type="radio" name="clip" ${i === 0 && html`checked`} />
      ${pen && swatch(pen)} <span>${label}</span>
      ${leveled.clips[i].limited && html`<span class="badge warn">limited</span>`}
      ${silent && html`<span class="badge">silent</span>`}
    </label>`;
  });
  const notes = [
    `The sound loops from ${data.startS.toFixed(2)} to ${(startS + wholeS).toFixed(2)} s`,
    durationS < wholeS ? ', shortened to keep this file small. ' : '. ',
    `All clips share one gain (${leveled.gainDb.toFixed(1)} dB at full volume), so their levels compare.`,
    leveled.clips.some(({ limited }) => limited) &&
      ' A clip marked “limited” was far louder than the rest, and is turned down wherever it exceeds them.',
  ];
  // A form keeps the radio buttons of several players apart.
  return html`<form class="player" autocomplete="off">
      <div class="choices" role="radiogroup" aria-label="Clip">${choices}</div>
      <div class="transport">
        <button type="button" name="play">Play</button>
        <label class="position">
          Time
          <input type="range" name="position" min="0" max="${durationS}" step="any" value="0" />
          <span data-shows="position"></span>
        </label>
        <label>
          Volume
          <input type="range" name="volume" min="-50" max="0" value="${START_VOLUME_DB}" />
          <span data-shows="volume"></span>
        </label>
      </div>
      <p class="problem" role="alert"></p>
      ${embedJson(data)}
    </form>
    <p class="note">${notes}</p>`;
}
