import { CENTERS_HZ } from '../../../dsp/descriptor/bands.js';
import type { SessionState } from '../../../sim/descriptor/state.js';
import { mountChart } from '../../browser/chart.js';
import { all, one } from '../../browser/dom.js';
import type { ChartSpec } from '../../page/chart-spec.js';
import { chart } from '../../page/chart.js';
import { html } from '../../page/html.js';
import { seriesPen } from '../../page/pen.js';

/** Below this, ratings agree with the curve little better than random ones would. */
const WEAK_AGREEMENT = 0.4;
/** The ratings that the paper's method needs. */
const SLOPES_SETTLE = 25;

export const signed = (value: number, digits: number): string =>
  value
    .toLocaleString('en', {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
      signDisplay: 'exceptZero',
    })
    .replace('-', '−');

function wording({ word, rated, findings }: SessionState): [headline: string, advice: string] {
  const { weights, sure, certainty, agreement = 0 } = findings;
  if (!weights)
    return [
      'Nothing was learned',
      'Every sound got the same rating, so there is no difference to learn from.',
    ];
  const doubtful = certainty === undefined ? agreement < WEAK_AGREEMENT || rated < SLOPES_SETTLE : !sure;
  return doubtful
    ? [
        `A best guess at “${word}”, from ${rated} ratings`,
        'The ratings leave doubt. Play the sound and judge it by ear.',
      ]
    : [`Learned “${word}” from ${rated} ratings`, 'Play the sound and move the slider. Exports follow it.'];
}

function showCurve(word: string, weights: readonly number[]): void {
  const spec: ChartSpec = {
    title: 'What the word means',
    caption:
      'The slider multiplies this curve, in dB. Above zero, a boost brings the sound closer to the word.',
    panels: [''],
    x: { label: 'Frequency', unit: 'Hz', range: [20, 20000], log: true, values: CENTERS_HZ },
    y: { label: 'Weight', unit: '', range: [-1.1, 1.1] },
    series: [{ label: word, pen: seriesPen(0), values: [weights] }],
  };
  const host = one(document, '#curve');
  host.innerHTML = chart(spec).markup;
  mountChart(one(host, '.chart'), spec);
}

export function showResult(state: SessionState): void {
  const { weights, consistency, repeats, agreement, certainty } = state.findings;
  [one(document, '#headline').textContent, one(document, '#advice').textContent] = wording(state);
  one(document, '#more').parentElement!.hidden = state.rated >= state.most;
  for (const part of all(document, '.learned')) part.hidden = !weights;
  if (!weights) return;
  showCurve(state.word, weights);
  const figures = [
    [
      'Consistency',
      consistency,
      `Your two ratings of ${repeats} repeated sounds, correlated. The paper's median is 0.69.`,
    ],
    ['Agreement', agreement, "Your ratings, correlated with the curve's. The paper's median is 0.72."],
    [
      'Certainty',
      certainty,
      'How closely the learner expects to predict what you mean. It is sure from 0.95.',
    ],
  ] as const;
  one(document, '#figures').innerHTML = html`${figures.map(
    ([name, value, meaning]) =>
      value !== undefined &&
      html`<div>
        <dt>${name}</dt>
        <dd class="headline">${value.toFixed(2).replace('-', '−')}</dd>
        <dd class="note">${meaning}</dd>
      </div>`,
  )}`.markup;
}
