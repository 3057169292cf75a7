// The script inside every report: it brings to life the markup that notebooks/page/ wrote.
import type { ChartSpec } from '../page/chart-spec.js';
import type { PlayerData } from '../page/player.js';
import { mountChart } from './chart.js';
import { all, embeddedJson } from './dom.js';
import { mountPlayer } from './player.js';

for (const figure of all(document, '.chart')) mountChart(figure, embeddedJson(figure) as ChartSpec);
for (const form of all(document, '.player')) mountPlayer(form, embeddedJson(form) as PlayerData);
