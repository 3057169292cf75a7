import { METRIC_NAMES, METRICS, type MetricName } from '../../sim/metric-info.js';
import type { Expectation, Result, RunResult } from '../../sim/result.js';
import { type Content, type Html, html } from '../page/html.js';
import { headlines } from './headline.js';
import { motionText } from './motion.js';
import { finding } from './parts.js';
import { reseatFindings } from './reseats.js';
import type { RunView } from './view.js';

const ATTENUATION_NOTE = 'Attenuation is how far the error lies below the desired sound.';
const TARGET_NOTE =
  'The target error is the RMS difference between the eardrum response and the target, from 100 Hz to 10 kHz.';
const OPEN_EAR_NOTE =
  'The open-ear error is the RMS third-octave difference from wearing nothing, from 100 Hz to 8 kHz.';
const RANKING_NOTE = 'Controllers are ranked by its mean over the two ears.';

function trouble({ id, status, divergence, failure }: RunResult, onBench: boolean): Content {
  if (status === 'ok') return false;
  if (status === 'invalid') {
    const when = failure && ` at ${failure.atS.toFixed(3)} s`;
    return finding(
      'bad',
      'Invalid',
      onBench
        ? html`<b>${id}</b> cannot be trusted. ${failure?.cause}`
        : html`<b>${id}</b> failed${when}, and was muted. ${failure?.cause}`,
    );
  }
  const detail = divergence && ` at ${divergence.atS.toFixed(3)} s in the ${divergence.ear} ear`;
  return finding(
    'bad',
    'Diverged',
    html`<b>${id}</b> diverged${detail}, and was muted. ${divergence?.cause}`,
  );
}

/** Rounds, but never across a bound: 14.96 must not read as 15.0 beside "at least 15". */
function showValue(
  value: number,
  leastDigits: number,
  { min = -Infinity, max = Infinity }: Expectation,
): string {
  const within = (x: number): boolean => x >= min && x <= max;
  let digits = leastDigits;
  while (digits < 17 && within(Number(value.toFixed(digits))) !== within(value)) digits++;
  return value.toFixed(digits);
}

function judgement(expectation: Expectation): Html {
  const { key, min, max, value, passed } = expectation;
  const name = METRIC_NAMES.find((name) => key.endsWith(`.${name}`));
  const unit = name ? ` ${METRICS[name].unit}` : '';
  const found =
    value === undefined
      ? 'has no value'
      : `is ${showValue(value, name ? METRICS[name].digits : 2, expectation)}${unit}`;
  const bounds = [
    min === undefined ? [] : `at least ${min}${unit}`,
    max === undefined ? [] : `at most ${max}${unit}`,
  ].flat();
  const text = html`<code>${key}</code>
    ${found}${bounds.length > 0 && `; expected ${bounds.join(' and ')}`}.`;
  return passed ? finding('good', 'Passed', text) : finding('bad', 'Failed', text);
}

/** The outcome, then whatever qualifies it, worst first. */
export function verdict({ scenario, expectations, warnings, bench }: Result, runs: readonly RunView[]): Html {
  // A divergence or failure has a line of its own, which its warning would repeat.
  const repeats = (warning: string): boolean =>
    runs
      .map((run) => (run.divergence ?? run.failure)?.cause)
      .some((cause) => cause && warning.includes(cause));
  const motion = motionText(scenario);
  const findings = [
    ...runs.map((run) => trouble(run, !!bench)),
    ...expectations.filter(({ passed }) => !passed).map(judgement),
    ...warnings.filter((warning) => !repeats(warning)).map((warning) => finding('warn', 'Warning', warning)),
    motion && finding('plain', 'Motion', motion),
    ...runs.flatMap((run) => reseatFindings(run, scenario)),
    ...expectations.filter(({ passed }) => passed).map(judgement),
  ].filter(Boolean);
  const having = (name: MetricName): number =>
    runs.filter(({ left, right }) => (left[name] ?? right[name]) !== undefined).length;
  const scored = having('targetRmsDb') || having('attenuationDb');
  const note = having('targetRmsDb') > 0 ? TARGET_NOTE : ATTENUATION_NOTE;
  const notes = [
    scored > 0 && `${note}${scored > 1 ? ` ${RANKING_NOTE}` : ''}`,
    runs.some(({ hearsThrough, status }) => hearsThrough && status === 'ok') &&
      having('openEarRmsDb') > 0 &&
      OPEN_EAR_NOTE,
  ].filter(Boolean);
  return html`<div class="card" id="verdict">
    ${headlines(runs).map(
      (sentence, i) =>
        html`<p class="${i === 0 ? 'headline' : 'subhead'}">${sentence}</p>
          ${notes[i] && html`<p class="note">${notes[i]}</p>`}`,
    )}
    ${findings.length > 0 && html`<dl class="findings">${findings}</dl>`}
  </div>`;
}
