import type { ChartSpec } from '../../page/chart-spec.js';
import type { Content } from '../../page/html.js';
import type { ReportView } from '../view.js';
import { distortionCharts } from './distortion.js';
import { eardrumErrorCharts } from './eardrum-errors.js';
import { eardrumCharts } from './eardrum.js';
import { groupDelayCharts } from './group-delay.js';
import { insertionGainCharts } from './insertion-gain.js';
import { latencyCostCharts, latencyCostTables } from './latency-cost.js';
import { learningCharts } from './learning.js';
import { pathCharts } from './paths.js';
import { spectrumCharts } from './spectra.js';

export interface Plot {
  id: string;
  title: string;
  /** None when the run has nothing to show here; the section is then left out. */
  charts: (view: ReportView) => ChartSpec[];
  /** Follows the charts. */
  after?: (view: ReportView) => Content;
}

/** The report's sections of charts, in order. */
export const PLOTS: readonly Plot[] = [
  { id: 'eardrum', title: 'Eardrum', charts: eardrumCharts },
  { id: 'tracking', title: 'Tracking', charts: eardrumErrorCharts },
  { id: 'learning', title: 'Learning', charts: learningCharts },
  { id: 'distortion', title: 'Distortion', charts: distortionCharts },
  { id: 'spectra', title: 'Spectra', charts: spectrumCharts },
  {
    id: 'real-sound',
    title: 'Real sound',
    charts: (view) => [...insertionGainCharts(view), ...groupDelayCharts(view)],
  },
  { id: 'latency', title: 'Latency', charts: latencyCostCharts, after: latencyCostTables },
  { id: 'paths', title: 'Paths', charts: pathCharts },
];
