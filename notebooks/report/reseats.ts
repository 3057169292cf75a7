import type { RunResult } from '../../sim/result.js';
import type { Scenario } from '../../sim/scenario/schema.js';
import { type Html, html } from '../page/html.js';
import { finding } from './parts.js';
import { listText } from './wording.js';

const timesText = (timesS: readonly number[]): string =>
  listText(timesS.map((timeS) => `${Number(timeS.toFixed(3))} s`));

/** Sets what a controller noticed against what happened. A reseating claims the first notice before the next one. */
export function reseatFindings({ id, reseatsNoticedS }: RunResult, { events }: Scenario): Html[] {
  if (!reseatsNoticedS) return [];
  const noticedS = reseatsNoticedS.toSorted((a, b) => a - b);
  const reseats = events
    .flatMap((event) => ('reseat' in event ? event.atS : []))
    .sort((a, b) => a - b)
    .map((atS, k, all) => ({
      atS,
      noticeS: noticedS.find((timeS) => timeS >= atS && timeS < (all[k + 1] ?? Infinity)),
    }));
  const noticed = reseats.flatMap(({ atS, noticeS }) =>
    noticeS === undefined ? [] : `at ${atS} s after ${Math.round(1000 * (noticeS - atS))} ms`,
  );
  const missedS = reseats.flatMap(({ atS, noticeS }) => (noticeS === undefined ? atS : []));
  const extraS = noticedS.filter((timeS) => !reseats.some(({ noticeS }) => noticeS === timeS));

  const name = html`<b>${id}</b>`;
  return [
    extraS.length > 0 &&
      finding(
        'warn',
        'Reset',
        html`${name} took the headset to have moved at ${timesText(extraS)}, with no new reseating.`,
      ),
    missedS.length > 0 &&
      finding(
        'plain',
        'Unnoticed',
        html`${name} did not notice the reseating at ${timesText(missedS)}, and went on adapting as usual.`,
      ),
    noticed.length > 0 &&
      finding('good', 'Noticed', html`${name} noticed the reseating ${listText(noticed)}.`),
  ].filter((line) => line !== false);
}
