import { type Coloration, meanColoration, type RangeHz } from '../../dsp/metrics/coloration.js';
import { COLORATION_METRICS, formatMetric, METRICS } from '../../sim/metric-info.js';
import { html } from '../page/html.js';
import { page } from '../page/page.js';
import { seriesPen } from '../page/pen.js';
import { table } from '../page/table.js';
import { glossary } from '../report/parts.js';
import { colorationPlot } from './coloration-plot.js';

export interface MethodScores {
  method: string;
  /** One for each seating and channel. */
  scores: readonly Coloration[];
}

/** The page of `earbench coloration --compare`. `scheme` says, in whole sentences, how the seatings were used. */
export function comparisonReport(
  methods: readonly MethodScores[],
  [lowHz, highHz]: RangeHz,
  scheme: string,
): string {
  const terms = COLORATION_METRICS.map((name) => METRICS[name]);
  const columns = [
    { heading: 'Method' },
    ...terms.map(({ label, unit }) => ({ heading: label, unit, numeric: true })),
  ];
  const rows = methods.map(({ method, scores }) => {
    const means = meanColoration(scores);
    return { heading: method, rows: [COLORATION_METRICS.map((name) => formatMetric(name, means[name]))] };
  });
  const groups = methods.map(({ method, scores }, k) => ({ label: method, pen: seriesPen(k), scores }));
  return page({
    title: 'Inversion methods compared',
    kicker: `Coloration from ${lowHz} to ${highHz} Hz`,
    lead: html`<p>${scheme}</p>`,
    sections: [
      {
        id: 'plot',
        title: 'Peak against broadband error',
        body: html`<p class="note">
            Lower left is better. A large dot is a method's mean, and a small one is one channel of one
            seating.
          </p>
          ${colorationPlot(groups)}`,
      },
      {
        id: 'means',
        title: 'Means',
        body: [table('Means', columns, rows), glossary('What the metrics mean', terms)],
      },
    ],
    footer: 'The metrics are those of Boren, Geronazzo, Brinkmann and Choueiri.',
  });
}
