// The script inside every report: it brings to life the markup that notebooks/page/ wrote.
import type { ChartSpec } from '../page/chart-spec.js';
import type { PlayerData } from '../page/player.js';
import { mountChart } from './chart.js';
import { all, embeddedJson } from './dom.js';
import { mountPlayer } from './player.js';

const waiting = new Set(all(document, '.chart'));

/** A study has dozens of charts, so those in a closed fold wait until it opens. */
function mountUnfolded(): void {
  for (const figure of waiting) {
    if (figure.closest('details:not([open])')) continue;
    waiting.delete(figure);
    mountChart(figure, embeddedJson(figure) as ChartSpec);
  }
}

mountUnfolded();
document.addEventListener('toggle', mountUnfolded, { capture: true });
for (const form of all(document, '.player')) mountPlayer(form, embeddedJson(form) as PlayerData);
