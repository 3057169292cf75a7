// Parts that the notebook and the guides share.
import { html, type Html } from '../../page/html.js';
import { CONTROLS, type ControlName } from './controls.js';

/** `scope` keeps the ids of several sets apart. sliders.ts brings them to life. */
export function sliders(names: readonly ControlName[], scope: string): Html {
  return html`<div class="sliders">
    ${names.map((name) => {
      const id = `${scope}-${name}`;
      return html`<div class="slider">
        <label for="${id}">${CONTROLS[name].label}</label>
        <span class="value" aria-hidden="true"></span>
        <input
          type="range"
          id="${id}"
          name="${name}"
          aria-describedby="${id}-hint"
          autocomplete="off"
          disabled
        />
        <p class="note" id="${id}-hint"></p>
      </div>`;
    })}
  </div>`;
}

export const STATUS = html`<div class="status">
  <p class="note" role="status">Starting…</p>
  <progress aria-label="Share of the run that is done" value="0"></progress>
</div>`;
