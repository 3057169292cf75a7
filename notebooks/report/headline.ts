import { mean as average } from '../../dsp/samples.js';
import { EAR_NAMES, EARS } from '../../dsp/stereo.js';
import { formatMetric, type MetricName } from '../../sim/metric-info.js';
import type { RunResult } from '../../sim/result.js';
import { type Html, html } from '../page/html.js';
import type { RunView } from './view.js';

/** Controllers closer than this are equal to the digit that the table shows. */
const TIE_DB = 0.05;

/** The mean over the ears that have the metric. */
function mean({ left, right }: RunResult, name: MetricName): number | undefined {
  const values = [left[name], right[name]].filter((value) => value !== undefined);
  return values.length > 0 ? values.reduce((a, b) => a + b) / values.length : undefined;
}

function attenuation({ left, right }: RunResult): Html {
  const [leftDb, rightDb] = [left, right].map(
    ({ attenuationDb: db }) => db !== undefined && html`<b>${formatMetric('attenuationDb', db)}&nbsp;dB</b>`,
  );
  if (leftDb && rightDb) return html`${leftDb} of attenuation at the left ear and ${rightDb} at the right`;
  return html`${leftDb || rightDb} of attenuation at the ${leftDb ? 'left' : 'right'} ear`;
}

function bestController(runs: readonly RunResult[]): Html | undefined {
  const ranked = runs
    .flatMap((run) => {
      const db = mean(run, 'attenuationDb');
      return db === undefined || run.type === 'passive' ? [] : { run, db };
    })
    .sort((a, b) => b.db - a.db);
  if (ranked.length === 0) return undefined;

  const [{ run, db }, ...others] = ranked;
  const name = html`<b>${run.id}</b>`;
  if (db < TIE_DB) return html`No controller does better than silence: ${name} has ${attenuation(run)}.`;
  if (others.length === 0) return html`${name} reproduces the virtual sound with ${attenuation(run)}.`;
  const ties = others.filter((other) => db - other.db < TIE_DB).map((other) => other.run.id);
  const tied = ties.length > 0 && `, level with ${ties.join(' and ')}`;
  return html`${name} reproduces the virtual sound best${tied}, with ${attenuation(run)}.`;
}

/** What the target error would be without the equalizer, as a mean over the ears. */
function unequalizedErrorDb({ curves: { eardrum } }: RunView): number | undefined {
  if (!eardrum) return undefined;
  const ears = EARS.flatMap((ear) => {
    const squares = eardrum.unequalized.db[ear].flatMap((db, k) => {
      const target = eardrum.target.db[ear][k];
      return db === null || target === null ? [] : (db - target) ** 2;
    });
    return squares.length > 0 ? Math.sqrt(average(squares)) : [];
  });
  return ears.length > 0 ? average(ears) : undefined;
}

function bestEqualizer(runs: readonly RunView[]): Html | undefined {
  const ranked = runs
    .filter((run) => mean(run, 'targetRmsDb') !== undefined)
    .sort((a, b) => mean(a, 'targetRmsDb')! - mean(b, 'targetRmsDb')!);
  if (ranked.length === 0) return undefined;
  const [run] = ranked;
  const figure = (db: number): Html => html`<b>${formatMetric('targetRmsDb', db)}&nbsp;dB</b>`;
  const ears = EAR_NAMES.flatMap((ear) => {
    const db = run[ear].targetRmsDb;
    return db === undefined ? [] : html`${figure(db)} at the ${ear} eardrum`;
  });
  const before = unequalizedErrorDb(run);
  const without = before !== undefined && html`, against ${figure(before)} unequalized`;
  const errors = [ears[0], ears[1] && html` and ${ears[1]}`];
  return html`<b>${run.id}</b> leaves ${ranked.length > 1 ? 'the least target error:' : 'a target error of'}
    ${errors}${without}.`;
}

function bestHearThrough(runs: readonly RunView[]): Html | undefined {
  const errorDb = (run: RunResult): number | undefined => mean(run, 'openEarRmsDb');
  const ranked = runs
    .filter((run) => run.hearsThrough && errorDb(run) !== undefined)
    .sort((a, b) => errorDb(a)! - errorDb(b)!);
  if (ranked.length === 0) return undefined;
  const [run] = ranked;
  const figure = (db: number): Html => html`<b>${formatMetric('openEarRmsDb', db)}&nbsp;dB</b>`;
  const ears = EAR_NAMES.flatMap((ear) => {
    const db = run[ear].openEarRmsDb;
    return db === undefined ? [] : html`${figure(db)} on the ${ear}`;
  });
  const passive = runs.find(({ type }) => type === 'passive');
  const before = passive && errorDb(passive);
  const without = before !== undefined && html`, against ${figure(before)} without hear-through`;
  const delayMs = mean(run, 'groupDelayMs');
  const delay =
    delayMs !== undefined && html`It adds <b>${formatMetric('groupDelayMs', delayMs)}&nbsp;ms</b> of delay.`;
  const errors = [ears[0], ears[1] && html` and ${ears[1]}`];
  return html`<b>${run.id}</b> passes real sound with
    ${ranked.length > 1 ? 'the least open-ear error:' : 'an open-ear error of'} ${errors}${without}. ${delay}`;
}

function costOfWearing(runs: readonly RunResult[]): Html | undefined {
  const run = runs.find(({ type }) => type === 'passive');
  if (!run) return undefined;
  const bands = [
    ['insertionLossLowDb', 'below'],
    ['insertionLossHighDb', 'above'],
  ] as const;
  const changes = bands.flatMap(([name, side]) => {
    const db = mean(run, name);
    if (db === undefined) return [];
    const change = html`<b>${formatMetric(name, Math.abs(db))}&nbsp;dB ${db < 0 ? 'louder' : 'quieter'}</b>`;
    return html`${change} ${side} 1.5&nbsp;kHz`;
  });
  if (changes.length === 0) return undefined;
  const both = [changes[0], changes[1] && html` and ${changes[1]}`];
  return html`Wearing the headset makes real sound ${both}, averaged over the ears.`;
}

function allMuted(active: readonly RunResult[]): Html | undefined {
  if (active.length === 0 || active.some(({ status }) => status === 'ok')) return undefined;
  const verbs = new Set(active.map(({ status }) => (status === 'diverged' ? 'diverged' : 'failed')));
  const who = active.length === 1 ? html`<b>${active[0].id}</b>` : 'Every controller that drives the headset';
  return html`${who} ${[...verbs].sort().join(' or ')}, and was muted.`;
}

/**
 * What happened, in one sentence, and in a second if runs both play and hear through. Controllers rank by the
 * mean of their ears' figures.
 */
export function headlines(runs: readonly RunView[]): Html[] {
  const sound = runs.filter(({ status }) => status === 'ok');
  const jobs = [bestEqualizer(sound) ?? bestController(sound), bestHearThrough(sound)].filter((job) => !!job);
  if (jobs.length > 0) return jobs;
  return [
    allMuted(runs.filter(({ type }) => type !== 'passive')) ??
      costOfWearing(sound) ??
      html`There is no attenuation or insertion loss to report for this run.`,
  ];
}
