import { limitsText, splitKey } from '../../sim/expectations.js';
import { formatMetric, METRICS, type MetricInfo } from '../../sim/metric-info.js';
import type { StudyResult } from '../../sim/study/summary.js';
import type { PassRate, StudyExpectation } from '../../sim/study/summary/study-result.js';
import {
  countText,
  intervalText,
  percent,
  sharedProblems,
  trialsText,
} from '../../sim/study/summary/wording.js';
import { type Content, type Html, html } from '../page/html.js';
import { finding } from '../report/parts.js';
import { contenders } from './view.js';

const MAX_PROBLEMS = 8;
const PROBLEM_LABELS = { failed: 'Error', diverged: 'Diverged', invalid: 'Invalid' };

function passSentence({ trials, expectations }: StudyResult, rate: PassRate): Html {
  const what = expectations.length > 1 ? 'every expectation' : 'the expectation';
  if (trials === 1) return html`The one trial <b>${rate.passed ? 'meets' : 'does not meet'}</b> ${what}.`;
  if (rate.passed) return html`<b>All ${trialsText(trials)}</b> meet ${what}.`;
  if (rate.met === 0) return html`<b>None of the ${trialsText(trials)}</b> meets ${what}.`;
  return html`<b>${percent(rate.share)}&nbsp;%</b> of ${trialsText(trials)} meet ${what}.`;
}

function confidenceSentence({ trials }: StudyResult, rate: PassRate): Content {
  return (
    trials > 1 &&
    `The 95 % confidence interval of the pass rate is ${intervalText(rate)}. A trial that failed or diverged is a miss.`
  );
}

/** The best controller's typical and bad trial. */
function leadSentence(result: StudyResult): Html {
  const { controllers, trials } = result;
  const scored = contenders(result).flatMap(({ id, worseEar }) => (worseEar ? { id, ...worseEar } : []));
  if (scored.length === 0) {
    return controllers.some(({ counts }) => counts.ok > 0)
      ? html`There is no attenuation or error to report for these trials.`
      : html`<b>No trial finished</b>, so there are no figures.`;
  }
  const [{ metric }] = scored;
  const { label, unit, better } = METRICS[metric];
  const sign = better === 'higher' ? -1 : 1;
  const rivals = scored
    .filter((other) => other.metric === metric)
    .sort((a, b) => sign * (a.median - b.median));
  const [{ id, count, median, p5, p95 }] = rivals;
  const figure = (value: number): Html => html`<b>${formatMetric(metric, value)}&nbsp;${unit}</b>`;
  const name = `${count > 1 ? 'median ' : ''}${label.toLowerCase()}`;
  const what =
    rivals.length > 1 ? `has the best ${name}:` : `has ${/^[ao]/.test(name) ? 'an' : 'a'} ${name} of`;
  const among = count < trials ? `the ${trialsText(count)} with a figure` : 'trials';
  const tail = count > 1 && html`, and ${figure(sign < 0 ? p5 : p95)} or better in 95&nbsp;% of ${among}`;
  return html`At the worse ear, <b>${id}</b> ${what} ${figure(median)}${tail}.`;
}

function judgement(rate: StudyExpectation, trials: number): Html {
  const unit = (METRICS as Partial<Record<string, MetricInfo>>)[splitKey(rate.key).metric]?.unit;
  const share =
    trials > 1 &&
    html`: <b>${percent(rate.share)}&nbsp;%</b> <span class="note">(${intervalText(rate)})</span>`;
  const text = html`<code>${rate.key}</code> is ${limitsText(rate)} ${unit} in ${countText(rate.met)} of
    ${trialsText(trials)}${share}.`;
  return rate.passed ? finding('good', 'Passed', text) : finding('bad', 'Missed', text);
}

function troubles({ controllers, trials }: StudyResult): Html[] {
  const problems = sharedProblems(controllers);
  const lines = problems
    .slice(0, MAX_PROBLEMS)
    .map(({ ids, status, count, firstTrial, reason }) =>
      finding(
        'bad',
        PROBLEM_LABELS[status],
        html`<b>${ids.join(', ')}</b> ${status === 'invalid' ? 'was invalid' : status} in ${countText(count)}
          of ${trialsText(trials)}. Trial ${firstTrial}: ${reason}`,
      ),
    );
  if (problems.length <= MAX_PROBLEMS) return lines;
  const totals = controllers
    .filter(({ counts }) => counts.ok < trials)
    .map(({ id, counts }) => `${id} ${countText(trials - counts.ok)}`);
  const rest = `There are ${problems.length - MAX_PROBLEMS} more reasons in result.json. Unfinished trials in all:`;
  return [...lines, finding('bad', 'More', `${rest} ${totals.join(', ')}.`)];
}

/** The share of trials that meet `expect`, then whatever qualifies it, worst first. */
export function studyVerdict(result: StudyResult): Html {
  const { expectations, allExpectations: all, controllers, warnings, trials } = result;
  // A divergence or failure has a line of its own, which its warning would repeat.
  const repeats = (warning: string): boolean =>
    controllers.some(
      ({ id, counts }) =>
        (counts.diverged > 0 && warning.startsWith(`${id} diverged`)) ||
        (counts.invalid > 0 && warning.startsWith(`${id} failed`)),
    );
  const findings = [
    ...troubles(result),
    ...expectations.toSorted((a, b) => a.met - b.met).map((rate) => judgement(rate, trials)),
    ...warnings.filter((warning) => !repeats(warning)).map((warning) => finding('warn', 'Warning', warning)),
  ];
  const judged = all && controllers.some(({ counts }) => counts.ok > 0);
  return html`<div class="card" id="verdict">
    <p class="headline">${judged ? passSentence(result, all) : leadSentence(result)}</p>
    ${
      judged &&
      html`<p class="note">${confidenceSentence(result, all)}</p>
        <p class="subhead">${leadSentence(result)}</p>`
    }
    ${findings.length > 0 && html`<dl class="findings">${findings}</dl>`}
  </div>`;
}
